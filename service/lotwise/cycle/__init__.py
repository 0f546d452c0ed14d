"""The papers' steady cycle under steady demand. `pipeline` is the way in, and each route has a module above it."""
