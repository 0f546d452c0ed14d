"""Numbers in, numbers out: the compiled cost and search. docs/model.md explains the method.

`records` (plain NumPy) declares what goes in and comes out, and `kernel.solve` runs it.
"""
