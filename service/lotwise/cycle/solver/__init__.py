"""Numbers in, numbers out: the compiled cost and search. docs/model.md explains the method.

`records` declares what goes in and comes out, and `kernel.Kernel` runs it.
"""
