"""The compiled shelf, demand draws and smoothing, and the searches over them. Numbers in, numbers out."""
