"""Load each model's solver, and check it. `python -m lotwise.api.readiness` does so to fill the compile cache."""

import asyncio
import sys
import time
from collections.abc import Callable
from math import isclose, sqrt
from typing import Literal

from ..cycle.optimize import optimize_body
from ..daily.warm_up import warm_up as warm_up_daily
from ..errors import LotwiseError
from ..runtime.settings import Settings
from .logs import about_exception, write_line

Solver = Literal["cycle", "daily"]

LONGEST_WAIT = 50  # seconds, so that a client or a proxy that waits for a minute gets a 503 and can try again
BETWEEN_LOOKS = 0.05
HARRIS = {
    "model": "general",
    "parameters": {"ordering_cost": 8, "unit_cost": 1, "holding_cost": 0.225, "demand_rate": 1300},
}


def warm_up_cycle() -> bool:
    """Whether the kernel agrees with Harris's formula."""
    return isclose(optimize_body(HARRIS, Settings.model_construct())["total_cost"], sqrt(2 * 8 * 0.225 * 1300))


# In the order of loading. Numba compiles one thing at a time, and /optimize should not wait for the daily model.
SELF_TESTS: dict[Solver, Callable[[], bool]] = {"cycle": warm_up_cycle, "daily": warm_up_daily}


def passes_self_test(solver: Solver) -> bool:
    try:
        if SELF_TESTS[solver]():
            return True
        write_line("error", "self_test_failed", solver=solver)
    except Exception as error:
        write_line("error", "self_test_failed", solver=solver, **about_exception(error))
    return False


def load_solvers() -> bool:
    passed = [passes_self_test(solver) for solver in SELF_TESTS]
    return all(passed)


class Readiness:
    def __init__(self) -> None:
        self.passed: dict[Solver, bool] = {}  # a solver that is still loading is absent

    def warm_up(self) -> None:
        for solver in SELF_TESTS:
            self.passed[solver] = passes_self_test(solver)
        if all(self.passed.values()):
            write_line("info", "ready")

    def check(self, solver: Solver) -> None:
        if not self.passed.get(solver):
            state = "failed its self-test; see the log" if solver in self.passed else "is loading; try again shortly"
            raise LotwiseError("not_ready", f"the {solver} solver {state}")

    def check_all(self) -> None:
        for solver in SELF_TESTS:
            self.check(solver)

    async def wait_for(self, solver: Solver) -> None:
        """A request that comes while its solver compiles waits for it."""
        deadline = time.monotonic() + LONGEST_WAIT
        while solver not in self.passed and time.monotonic() < deadline:
            await asyncio.sleep(BETWEEN_LOOKS)
        self.check(solver)


if __name__ == "__main__":
    sys.exit(0 if load_solvers() else 1)
