"""The backtest of one item: which policies apply, their books, and the answer."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import numpy as np

from lotwise_schemas import Notice
from lotwise_schemas.daily.backtests import Backtest, BacktestDay, BacktestRequest, PolicyName, PolicyResult

from ...errors import LotwiseError, invalid
from ..forecast.sources import forecast_of
from ..items import Item
from ..morning import morning_of
from ..performance import cost_of, mean_day, performance_of
from ..rules import choose_rule
from ..search.rollout import Order, decide
from ..solver.simulation import Morning
from ..wording import tidy
from .demand import Replayed, replayed_demand
from .replay import LIST_TERMS, Books, PlanReplay, policy_of, replay_rule, sold_out_days

NO_ORDER_TODAY = Order(0.0, LIST_TERMS)
FEW_DAYS = 56


class Question(NamedTuple):
    """What a request asks about each of its items."""

    start: int
    warm_up_days: int
    policies: tuple[PolicyName, ...] | None
    detail: bool

    @classmethod
    def of(cls, request: BacktestRequest) -> "Question":
        policies = tuple(dict.fromkeys(request.policies)) if request.policies else None
        return cls(request.start.toordinal(), request.warm_up_days, policies, request.detail)


@dataclass
class Trial:
    item: Item
    replayed: Replayed
    warnings: list[Notice]
    books: dict[PolicyName, Books] = field(default_factory=dict)
    plan: PlanReplay | None = None  # its books fill as it is advanced


def start_policy(trial: Trial, name: PolicyName, morning: Morning) -> Books:
    item, replayed = trial.item, trial.replayed
    known = item.with_history(replayed.before)
    if name == PolicyName.CURRENT:
        if item.request.current_rule is None:
            raise invalid("current_rule", "is required for the policy current")
        return replay_rule(item, replayed, morning, policy_of(item.request.current_rule))
    if name == PolicyName.RULE:
        chosen = choose_rule(known, replayed.start, "min_max")
        trial.warnings += chosen.warnings
        return replay_rule(item, replayed, morning, chosen.policy)
    trial.warnings += forecast_of(known.sources, replayed.start, 1).warnings
    trial.plan = PlanReplay.starting(item, replayed, morning)
    return trial.plan.books


def start_trial(item: Item, question: Question) -> Trial:
    """The fixed rules are replayed at once. A policy that cannot be tried is left out, unless none can."""
    replayed = replayed_demand(item.sources, question.start, question.warm_up_days)
    morning, warnings = morning_of(item, question.start)
    trial, refusals = Trial(item, replayed, [*item.warnings, *warnings]), []
    applicable = [name for name in PolicyName if name != PolicyName.CURRENT or item.request.current_rule]
    for name in question.policies or applicable:
        try:
            trial.books[name] = start_policy(trial, name, morning)
        except LotwiseError as error:
            refusals.append(error)
            trial.warnings.append(
                Notice(code="policy_left_out", message=f"The policy “{name}” was not tried: {error.message}.")
            )
    if not trial.books:
        raise refusals[0]
    return trial


def plan_day_alone(replay: PlanReplay) -> None:
    replay.live_day(decide(replay.look_ahead()).order if replay.can_order else NO_ORDER_TODAY)


def days_of(trial: Trial, books: Books, warm_up_days: int) -> Iterator[BacktestDay]:
    replayed, sold_out = trial.replayed, sold_out_days(books.ledger, trial.item.economics)
    for day, entry in enumerate(books.ledger):
        demand, shortfall = float(replayed.demand[day]), tidy(entry["shortfall"])
        yield BacktestDay(
            date=date.fromordinal(replayed.start + day),
            counted=day >= warm_up_days,
            demand=demand,
            estimated=bool(replayed.estimated[day]),
            order_quantity=tidy(entry["ordered"]),
            offer=trial.item.deals[books.deals[day]].name if entry["ordered"] else None,
            delivered=tidy(entry["delivered"]),
            sold=tidy(max(demand - shortfall, 0.0)),
            sold_out=bool(sold_out[day]),
            shortfall=shortfall,
            waste=tidy(entry["waste"]),
            stock=tidy(entry["stock"]),
            backorders=tidy(entry["backorders"]),
            cost=cost_of(entry),
        )


def result_of(trial: Trial, name: PolicyName, question: Question) -> PolicyResult:
    counted = trial.books[name].ledger[question.warm_up_days :]
    performance = performance_of(mean_day(counted, np.full(len(counted), 1 / len(counted))))
    result = PolicyResult(name=name.value, **dict(performance))
    if question.detail:
        result.days = list(days_of(trial, trial.books[name], question.warm_up_days))
    return result


def about_replay(replayed: Replayed, counted_days: int) -> Iterator[Notice]:
    if estimated := int(replayed.estimated.sum()):
        message = (
            f"On {estimated:,} of the {len(replayed.demand):,} replayed days the sales were unknown or sold out, so "
            "their demand is an estimate. Sales that a rule capped flatter that rule."
        )
        yield Notice(code="estimated_days", message=message)
    if counted_days < FEW_DAYS:
        message = f"The books cover only {counted_days} days, so a difference between policies may be luck."
        yield Notice(code="short_backtest", message=message)


def backtest_of(trial: Trial, question: Question) -> Backtest:
    counted = trial.replayed.demand[question.warm_up_days :]
    warnings = {warning.message: warning for warning in (*trial.warnings, *about_replay(trial.replayed, len(counted)))}
    return Backtest(
        policies=[result_of(trial, name, question) for name in trial.books],
        counted_days=len(counted),
        estimated_days=int(trial.replayed.estimated.sum()),
        demand=tidy(counted.sum()),
        warnings=list(warnings.values()),
    )
