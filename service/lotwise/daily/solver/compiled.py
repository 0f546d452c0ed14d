"""How the steps of a day are compiled."""

from typing import cast

import numba

from ...runtime.jit import OPTIONS, Function


def inline(function: Function) -> Function:
    """Compile a function into its callers. A step takes some 20 ns, and a call would cost as much again."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **OPTIONS)(function))
