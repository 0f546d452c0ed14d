"""The kernel's one entry point. It is serial and releases the GIL: callers bring their own threads."""

import threading
from collections.abc import Callable

import numba
import numpy as np

from ...runtime.jit import compile_entry
from .explain import explain
from .offers import solve_item
from .records import ANSWER, INFEASIBLE, ITEM, OFFER, Records
from .workspace import WORKSPACE

Entry = Callable[[Records, Records, Records, Records, bool], None]


def solve_items(items: Records, offers: Records, answers: Records, workspace: Records, detailed: bool) -> None:
    work = workspace[0]
    for i in range(len(items)):
        item, answer = items[i], answers[i]
        solve_item(item, offers, work, answer, detailed, np.inf)
        if answer["status"] == INFEASIBLE or (detailed and answer["status"] < INFEASIBLE):
            answer["constraints"] = explain(item, offers, work, answer)


_entry: Entry | None = None
_loading = threading.Lock()
_thread = threading.local()


def load() -> Entry:
    global _entry
    with _loading:
        if _entry is None:
            arrays = (numba.from_dtype(dtype)[::1] for dtype in (ITEM, OFFER, ANSWER, WORKSPACE))
            _entry = compile_entry(solve_items, (*arrays, numba.boolean))
        return _entry


def solve(items: Records, offers: Records, *, detailed: bool = False) -> Records:
    """An answer for each item. `detailed` adds both credit cases and the binding constraints, and fills `offers`."""
    if not hasattr(_thread, "workspace"):
        _thread.workspace = np.zeros(1, WORKSPACE)
    answers = np.zeros(len(items), ANSWER)
    (_entry or load())(items, offers, answers, _thread.workspace, detailed)
    return answers
