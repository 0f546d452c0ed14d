"""A slow solver written from the definitions in docs/model.md. It shares no code, and no method, with the kernel."""
