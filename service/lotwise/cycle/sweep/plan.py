"""Check a sweep, and cut it into chunks."""

from collections.abc import Iterator
from math import prod
from typing import Any, NamedTuple

import numpy as np

from lotwise_schemas import SweepRequest

from ...errors import fields_under, invalid, too_large
from ...runtime.settings import Settings
from ...wire.validation import check_length, member, validate
from ..columns import SLOTS
from ..formulations import formulation_of
from ..items import Item
from ..pipeline import prepare, solve
from ..requests import check_item_size
from ..solution import Optimum
from ..table import Column
from .axes import Line, line_of

CHUNK_POINTS = 4096  # of a plain item
LEVEL_EFFORT = 8  # shortages under a rule on the quantity take this many times longer: whole levels of Q are searched
QUANTITY_RULES = {"min_order_quantity", "max_order_quantity", "order_multiple"}
MAX_COUNT = 2**53  # the indexes that every JSON reader holds exactly


class Chunk(NamedTuple):
    item: Item
    first_index: int
    columns: dict[str, Column]  # the parameters that vary here

    @property
    def size(self) -> int:
        return len(next(iter(self.columns.values())))


class Plan(NamedTuple):
    item: Item
    base: Optimum
    lines: list[Line]
    grid: bool
    total: int
    window: range

    @property
    def parameters(self) -> list[str]:
        return [line.parameter for line in self.lines]

    def chunk_size(self) -> int:
        """About 50 ms of work, so that a sweep stops soon after its client leaves."""
        item = self.item
        given = {name for name, value in item.values.items() if value} | set(self.parameters)
        effort = formulation_of(item).effort * sum(max(len(deal.payments), 1) for deal in item.deals)
        if "shortage_cost" in given and (len(item.deals) > 1 or given & QUANTITY_RULES):
            effort *= LEVEL_EFFORT
        return max(CHUNK_POINTS // effort, 1)

    def spans(self, first: int, last: int) -> Iterator[tuple[int, int]]:
        size, last = self.chunk_size(), min(last, self.window.stop)
        for start in range(max(first, self.window.start), last, size):
            yield start, min(start + size, last)

    def chunks(self) -> Iterator[Chunk]:
        if self.grid:
            for start, stop in self.spans(0, self.total):
                positions = np.unravel_index(np.arange(start, stop), [line.size for line in self.lines])
                columns = {line.parameter: line.at(at) for line, at in zip(self.lines, positions, strict=True)}
                yield Chunk(self.item, start, columns)
            return
        first = 0
        for line in self.lines:
            for start, stop in self.spans(first, first + line.size):
                yield Chunk(self.item, start, {line.parameter: line.at(np.arange(start, stop) - first)})
            first += line.size


def check_sizes(body: Any, settings: Settings) -> None:
    with fields_under("base"):
        check_item_size(member(body, "base"), settings)
    axes = member(body, "axes")
    check_length(axes, "axes", settings, "max_axes")
    for index, axis in enumerate(axes if type(axes) is list else ()):
        for name in ("values", "percent_changes"):
            check_length(member(axis, name), f"axes.{index}.{name}", settings, "max_buffered_points")


def check_points(points: int, total: int, published: bool, buffered: bool, settings: Settings) -> None:
    shard = "or ask for a part with offset and limit"
    limits = {
        "max_published_points": (published, f"use the exact formulation, {shard}"),
        "max_points": (True, f"use fewer values, {shard}"),
        "max_buffered_points": (buffered, f"stream it as CSV or NDJSON (Accept: text/csv), {shard}"),
    }
    for setting, (applies, fix) in limits.items():
        limit = getattr(settings, setting)
        if applies and points > limit:
            raise too_large("axes", f"give {points:,} points, and the limit is {limit:,}; {fix}", setting)
    if total > MAX_COUNT:
        raise too_large("axes", "give more than 2^53 points in all; use fewer values", "max_points")


def plan_sweep(body: Any, settings: Settings, *, buffered: bool) -> Plan:
    check_sizes(body, settings)
    request = validate(SweepRequest, body)
    with fields_under("base"):
        item = prepare(request.base)
    grid = request.mode == "grid"
    lines, taken = [], set()
    for index, axis in enumerate(request.axes):
        lines.append(line_of(item, axis, f"axes.{index}"))
        key = SLOTS[axis.parameter].column if grid else axis.parameter
        if key in taken:
            raise invalid(f"axes.{index}.parameter", "is varied by an earlier axis; merge the two")
        taken.add(key)
    total = (prod if grid else sum)(line.size for line in lines)
    start = min(request.offset, total)
    stop = total if request.limit is None else min(start + request.limit, total)
    check_points(stop - start, total, item.request.formulation == "published", buffered, settings)
    with fields_under("base"):
        base = solve(item)
    return Plan(item, base, lines, grid, total, range(start, stop))
