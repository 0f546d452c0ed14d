"""The HTTP service: thin routes over `planning`, with errors, limits and operations."""
