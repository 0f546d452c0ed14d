"""The kernel's entry points. They are serial and release the GIL: callers bring their own threads."""

import threading
from collections.abc import Callable
from math import inf
from typing import NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from ...runtime.jit import compile_entry
from .explain import explain
from .offers import solve_item
from .pricing import locate, price_item
from .records import OFFER_RESULTS, OFFERS, PAYMENTS, POLICIES, RESULTS, Records, Status
from .report import net_stock
from .terms import apply_offer, find_demand_end
from .workspace import workspace_for

Floats = NDArray[np.float64]


def solve_items(
    items: Records,
    offers: Records,
    payments: Records,
    workspace: Records,
    results: Records,
    offer_results: Records,
    detailed: bool,
) -> None:
    work = workspace[0]
    for i in range(len(items)):
        item, result = items[i], results[i]
        solve_item(item, offers, payments, work, result, offer_results, detailed, inf)
        if result["status"] == Status.INFEASIBLE or (detailed and result["status"] < Status.INFEASIBLE):
            result["constraints"] = explain(item, offers, payments, work, result, offer_results)


def price_items(
    items: Records, offers: Records, payments: Records, workspace: Records, policies: Records, results: Records
) -> None:
    for i in range(len(items)):
        price_item(items[i], offers, payments, workspace[0], policies[i], results[i])


def stock_of_item(
    items: Records,
    offers: Records,
    payments: Records,
    workspace: Records,
    policies: Records,
    times: Floats,
    levels: Floats,
) -> None:
    work = workspace[0]
    find_demand_end(items[0], work)
    terms = apply_offer(items[0], offers[0], payments, work)
    policy = locate(terms, work, policies[0])
    for i in range(len(times)):
        levels[i] = net_stock(terms, work, policy, times[i])


class Entries(NamedTuple):
    solve: Callable[..., None]
    price: Callable[..., None]
    stock: Callable[..., None]


class Kernel:
    """For items whose records have this type. Each item names its offers, and each offer its payments."""

    def __init__(self, item: np.dtype[np.void]) -> None:
        self.item, self.workspace_type = item, workspace_for(item)
        self.entries: Entries | None = None
        self.loading, self.thread = threading.Lock(), threading.local()

    def load(self) -> Entries:
        """From the cache, or compiled, on first use."""
        with self.loading:
            self.entries = self.entries or self.compile()
            return self.entries

    def compile(self) -> Entries:
        items, offers, payments, workspace, policies, results, offer_results, floats = (
            numba.from_dtype(np.dtype(dtype))[::1]
            for dtype in (
                self.item,
                OFFERS.dtype,
                PAYMENTS.dtype,
                self.workspace_type,
                POLICIES.dtype,
                RESULTS.dtype,
                OFFER_RESULTS.dtype,
                np.float64,
            )
        )
        table = (items, offers, payments, workspace)
        return Entries(
            compile_entry(solve_items, (*table, results, offer_results, numba.boolean)),
            compile_entry(price_items, (*table, policies, results)),
            compile_entry(stock_of_item, (*table, policies, floats, floats)),
        )

    def workspace(self) -> Records:
        if not hasattr(self.thread, "workspace"):
            self.thread.workspace = np.zeros(1, self.workspace_type)
        workspace: Records = self.thread.workspace
        return workspace

    def solve(self, items: Records, offers: Records, payments: Records, detailed: bool) -> tuple[Records, Records]:
        """A result for each item. `detailed` adds both credit cases, the binding constraints and each offer's best."""
        results, offer_results = np.zeros(len(items), RESULTS.dtype), np.zeros(len(offers), OFFER_RESULTS.dtype)
        self.load().solve(items, offers, payments, self.workspace(), results, offer_results, detailed)
        return results, offer_results

    def price(self, items: Records, offers: Records, payments: Records, policies: Records) -> Records:
        """Each item's policy under the best offer that it qualifies for, whatever the constraints."""
        results = np.zeros(len(items), RESULTS.dtype)
        self.load().price(items, offers, payments, self.workspace(), policies, results)
        return results

    def stock(self, items: Records, offers: Records, payments: Records, policies: Records, times: Floats) -> Floats:
        """The first item's stock at these times, negative for backorders, under a policy that can be priced."""
        levels = np.empty_like(times)
        self.load().stock(items, offers, payments, self.workspace(), policies, times, levels)
        return levels
