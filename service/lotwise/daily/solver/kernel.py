"""The compiled entry points. They are serial and release the GIL: callers bring their own threads."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import numba
import numpy as np

from ...runtime.jit import compile_entry
from .censoring import demand_above
from .days import simulate
from .draws import DRAW, draw_paths
from .filters import FILTER
from .records import DAY, DEAL, ENTRY, GOODS, LOT, OPENING, POLICY, SHELF
from .smoothing import COMING_DAY, LEARNER, PAST_DAY, smooth
from .tuning import DIAL, tune_margin


class Kernel(NamedTuple):
    simulate: Callable[..., None]
    tune_margin: Callable[..., tuple[int, float, float]]
    draw_paths: Callable[..., None]
    smooth: Callable[..., None]
    demand_above: Callable[[float, float, float, bool], tuple[float, float]]


def estimate_demand(sales: float, mean: float, variance: float, whole_units: bool) -> tuple[float, float]:
    return demand_above(sales, mean, variance, whole_units)


def table_of(dtype: np.dtype[Any]) -> Any:
    return numba.from_dtype(dtype)[::1]


def compiled() -> Kernel:
    real, whole = numba.float64, numba.int64
    row, rows, blocks = real[::1], real[:, ::1], real[:, :, ::1]
    shop = (table_of(GOODS), table_of(DEAL), row, table_of(SHELF), table_of(LOT), whole[::1])
    run = (table_of(OPENING), real, table_of(DAY), blocks, whole, table_of(ENTRY), table_of(POLICY))
    return Kernel(
        compile_entry(simulate, (*shop, *run, rows, rows)),
        compile_entry(tune_margin, (*shop, *run, table_of(DIAL), whole)),
        compile_entry(draw_paths, (table_of(DRAW), rows, row, whole, rows, blocks)),
        compile_entry(smooth, tuple(map(table_of, (LEARNER, FILTER, PAST_DAY, COMING_DAY)))),
        compile_entry(estimate_demand, (real, real, real, numba.boolean)),
    )


_kernel: Kernel | None = None
_loading = threading.Lock()


def load() -> Kernel:
    global _kernel
    with _loading:
        if _kernel is None:
            _kernel = compiled()
        return _kernel
