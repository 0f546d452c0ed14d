"""The backtest of items that share a supplier."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from lotwise_schemas import Notice
from lotwise_schemas.daily.backtests import PolicyName

from ..spreading import Inquiry, ask
from ..suppliers.joint import decide_jointly
from ..suppliers.limits import OrderTerms, reaches
from .replay import PlanReplay
from .trial import NO_ORDER_TODAY, Trial


def plan_day_jointly(replays: Sequence[PlanReplay], terms: OrderTerms) -> Inquiry[None]:
    orders = [NO_ORDER_TODAY] * len(replays)
    if any(replay.can_order for replay in replays):
        aheads = yield from ask([partial(PlanReplay.look_ahead, replay) for replay in replays])
        orders = [line.order for line in (yield from decide_jointly(aheads, terms)).lines]
    for replay, order in zip(replays, orders, strict=True):
        replay.live_day(order)


def about_breaches(name: PolicyName, order_values: Sequence[float], terms: OrderTerms) -> Iterator[Notice]:
    placed = [value for value in order_values if value]
    if breaches := sum(not (reaches(value, terms.least) and reaches(terms.most, value)) for value in placed):
        message = (
            f"The policy “{name}” breaks the supplier's min_order_value or max_order_value in {breaches:,} of its "
            f"{len(placed):,} orders. They are counted as placed, which flatters it."
        )
        yield Notice(code="supplier_limits_broken", message=message)


def charge_fees(trials: Sequence[Trial], terms: OrderTerms) -> None:
    """Under every policy, a day with any line pays the supplier's fee. The lines share it by value."""
    for name in PolicyName:
        members = [trial for trial in trials if name in trial.books]
        lines = [trial.books[name].order_values(trial.item) for trial in members]
        order_values = np.zeros(max(map(len, lines), default=0))
        for values in lines:
            order_values[: len(values)] += values
        fee_per_value = np.array([terms.fee_for(value) / value if value else 0.0 for value in order_values.tolist()])
        warnings = list(about_breaches(name, order_values.tolist(), terms))
        for trial, values in zip(members, lines, strict=True):
            trial.books[name].ledger["ordering"] += values * fee_per_value[: len(values)]
            trial.warnings += warnings
