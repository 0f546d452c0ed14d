"""/rules: the reorder point and level of least expected cost."""

from collections.abc import Iterator
from dataclasses import replace
from math import floor, inf, sqrt
from typing import NamedTuple

from lotwise_schemas import CreditCase, Notice
from lotwise_schemas.base import DAYS_PER_YEAR
from lotwise_schemas.daily.rules import Expected, Rule, Style

from ..errors import LotwiseError, of_faults
from .forecast.typical import Typical, first_day, typical_week
from .items import Item
from .performance import mean_day, performance_of
from .search.judge import FILL_RATE_TOLERANCE
from .search.levels import best_rule
from .search.long_run import Effort, LongRun, long_runs
from .search.pace import LONGEST_CYCLE
from .solver.records import COSTS, Kind, Policy, Record
from .wording import about, amount, money, tidy

KINDS: dict[Style, Kind] = {"min_max": Kind.MIN_MAX, "fixed_quantity": Kind.FIXED_QUANTITY}
NEARLY = 1.1
NEVER = -1.0  # a reorder point that a shelf without backorders cannot fall to

# The figures come from a stream of their own. If they are still too rough, they are taken again with more work.
REPORTING = Effort(work=1_000_000, max_lots=48, stream=14)
MOST_REPORTING_WORK = 16 * REPORTING.work
COST_PRECISION, FILL_RATE_PRECISION = 0.005, 0.001  # standard errors; the first is a share of the gross cost


class Audit(NamedTuple):
    """A rule's mean day."""

    day: Record
    cost_error: float
    fill_rate_error: float

    @property
    def gross_cost(self) -> float:
        return float(sum(abs(self.day[name]) for name in COSTS))


def audit_with(run: LongRun, policy: Policy, effort: Effort) -> Audit:
    """Paths are stratified, so the errors, which take them as independent, are on the safe side."""
    sample = run.sample(effort, stocked=policy.reorder_point > NEVER or bool(run.economics.goods.waits))
    ledger, (costs, shortfalls) = sample.simulation.audit(policy, sample.demand)
    day, paths = mean_day(ledger, sample.weights), costs.size
    fill_rate_error = shortfalls.std() / sqrt(paths) / day["demand"] if day["demand"] else 0.0
    return Audit(day, float(costs.std()) / sqrt(paths), float(fill_rate_error))


def audit(run: LongRun, policy: Policy) -> Audit:
    first = audit_with(run, policy, REPORTING)
    roughness = first.cost_error / (COST_PRECISION * first.gross_cost) if first.gross_cost else 0.0
    if run.item.min_fill_rate:
        roughness = max(roughness, first.fill_rate_error / FILL_RATE_PRECISION)
    if roughness <= 1:
        return first
    return audit_with(run, policy, replace(REPORTING, work=min(REPORTING.work * roughness**2, MOST_REPORTING_WORK)))


def infeasible(field: str, message: str) -> LotwiseError:
    return of_faults([{"field": field, "message": message}], "infeasible")


def check_capacity(item: Item, typical: Typical) -> None:
    """Backorders that grow without end have no cost per year."""
    goods, weekly_demand = item.economics.goods, typical.week.mean.sum()
    capacity = item.weekly_capacity
    if goods.waits and (capacity < weekly_demand or (capacity == weekly_demand and typical.week.variance.any())):
        message = f"allows {amount(capacity)} a week, and demand is about {about(weekly_demand)}"
        raise infeasible("constraints.max_order_quantity", f"{message}, so backorders would grow without end; raise it")


def check_fill_rate(item: Item, kind: Kind, reached: float) -> None:
    if reached < item.min_fill_rate - FILL_RATE_TOLERANCE:
        best = floor(reached * 1000) / 1000
        fix = "ask for no more, or relax max_order_quantity, shelf_life_days or the order and delivery days"
        if cannot_settle(item, kind):
            fix = "use the style fixed_quantity, which suits one-day goods"
        raise infeasible("constraints.min_fill_rate", f"is out of reach: the best that can be had is {best:g}; {fix}")


def never_ordering(kind: Kind, deal: int) -> Policy:
    return Policy(kind, deal, NEVER, 0.0)


def is_worth_stocking(run: LongRun, found: Audit) -> bool:
    goods = run.economics.goods
    cost = sum(found.day[name] for name in COSTS)
    return bool(goods.waits or run.item.min_fill_rate or cost < goods.lost_cost * found.day["demand"])


class Chosen(NamedTuple):
    policy: Policy
    audit: Audit
    warnings: tuple[Notice, ...]


def choose_rule(item: Item, today: int, style: Style) -> Chosen:
    """From what was known before today."""
    typical, kind = typical_week(item.sources, today, item.schedule.lead_time), KINDS[style]
    runs = long_runs(item, typical)
    why = "no demand is expected"
    if typical.week.mean.any():
        check_capacity(item, typical)
        run, policy = best_rule(runs, kind)
        found = audit(run, policy)
        check_fill_rate(item, kind, performance_of(found.day).fill_rate)
        if is_worth_stocking(run, found):
            return Chosen(policy, found, (*typical.warnings, *about_rule(run, policy, found)))
        cost = money(performance_of(found.day).total_cost)
        why = f"the best rule would cost {cost} a year, more than losing every sale; min_fill_rate overrides this"
    policy = never_ordering(kind, runs[0].deal)
    notice = Notice(code="not_worth_stocking", message=f"This rule never orders, since {why}.")
    return Chosen(policy, audit(runs[0], policy), (*typical.warnings, notice))


def cannot_settle(item: Item, kind: Kind) -> bool:
    """Under min/max, one-day goods are reordered as they were ordered, whatever sold: much, nothing, much."""
    goods = item.economics.goods
    return kind == Kind.MIN_MAX and goods.shelf_life == 1 and item.schedule.lead_time > 0 and goods.most == inf


def about_rule(run: LongRun, policy: Policy, found: Audit) -> Iterator[Notice]:
    if cannot_settle(run.item, policy.kind):
        message = "A min/max counts today's one-day goods against the next order, so it leaves days with nothing."
        yield Notice(code="unsuited_style", message=f"{message} Use the style fixed_quantity, or /plan.")
    if run.pace.cycle >= LONGEST_CYCLE or found.day["orders"] * LONGEST_CYCLE < NEARLY:
        message = "An order lasts five years or more, which is as far as the search looks, so the figures are rough."
        yield Notice(code="horizon_limited", message=f"{message} Check the holding cost, the demand and the minimum.")


def expected_of(found: Audit) -> Expected:
    day = found.day
    orders = float(day["orders"])
    expected = Expected(
        **dict(performance_of(day)),
        standard_error=DAYS_PER_YEAR * found.cost_error,
        mean_order_quantity=tidy(day["ordered"] / orders) if orders else 0.0,
    )
    if orders:
        expected.cycle_days = tidy(1 / orders)
    return expected


def rule_for(item: Item, style: Style) -> Rule:
    policy, found, warnings = choose_rule(item, first_day(item.sources), style)
    day, deliveries = found.day, float(found.day["deliveries"])
    most_outlast_credit = 2 * day["lots_outlasting_credit"] >= deliveries
    has_credit = item.economics.deals["periods"][policy.deal].max() > 0
    is_due_after = has_credit and not most_outlast_credit
    rule = Rule(
        reorder_point=policy.reorder_point,
        safety_stock=float(day["net_stock_at_deliveries"]) / deliveries if deliveries else 0.0,
        offer=item.deals[policy.deal].name,
        credit_case=CreditCase.DUE_AFTER_STOCKOUT if is_due_after else CreditCase.DUE_BEFORE_STOCKOUT,
        expected=expected_of(found),
        warnings=[*item.warnings, *warnings],
    )
    if style == "min_max":
        rule.order_up_to = policy.amount
    else:
        rule.order_quantity = policy.amount
    return rule
