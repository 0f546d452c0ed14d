"""From what a caller sends to a validated request, for any route."""
