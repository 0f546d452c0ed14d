"""The papers' repeating cycle under steady demand. `pipeline` is the way in, and each route has a module above it."""
