"""Tune the cover rule, which stands in for the orders after today's."""

from collections.abc import Sequence
from typing import NamedTuple

from ..solver.records import Kind, Policy
from .descent import Line, descend, lowest_of
from .judge import Judge, Result
from .pace import Pace

SAFETY_STEP = 0.05  # standard deviations
SAFETIES = Line(-4000, 240, finest=4)
SAFETIES_FOR_A_FILL_RATE = SAFETIES._replace(finest=1)
FIRST_SAFETY, FIRST_STEP, LATER_STEP = 12, 8, 4
WELL_ABOVE = 80  # steps
SHORT_LIFE, DAILY_TRUSTS = 3, (1.0, 0.25)
TRUSTS = (1.0, 0.7, 0.4, 0.1)
EXTRA_STEP, SHORT_CYCLE = 0.5, 3  # days. Only in a short cycle does half a day matter


class Tuned(NamedTuple):
    score: float
    policy: Policy
    result: Result


def with_best_safety(judge: Judge, policy: Policy, step: int = LATER_STEP) -> Tuned:
    line = SAFETIES_FOR_A_FILL_RATE if judge.min_fill_rate else SAFETIES
    count, result = judge.best_margin(policy, SAFETY_STEP, line, round(policy.safety / SAFETY_STEP), step)
    if result.shortfall > judge.allowed:  # it may have stopped on a ledge; from well above, it stops at the limit
        again = judge.best_margin(policy, SAFETY_STEP, line, count + WELL_ABOVE, FIRST_STEP)
        count, result = min((count, result), again, key=lambda found: judge.score(found[1]))
    return Tuned(judge.score(result), policy._replace(safety=count * SAFETY_STEP), result)


def with_best_extra_days(judge: Judge, tuned: Tuned, pace: Pace) -> Tuned:
    tried = {round(tuned.policy.extra_days / EXTRA_STEP): tuned}

    def scores(points: Sequence[int]) -> list[float]:
        for point in points:
            if point not in tried:
                best = min(tried.values()).policy
                tried[point] = with_best_safety(judge, best._replace(extra_days=point * EXTRA_STEP))
        return [tried[point].score for point in points]

    step = round(max(pace.cycle // 4, 1) / EXTRA_STEP)
    finest = 1 if pace.cycle <= SHORT_CYCLE else round(1 / EXTRA_STEP)
    line = Line(0, round(min(pace.life + 1, 3 * pace.cycle + 2) / EXTRA_STEP), finest=max(step // 2, finest))
    start = next(iter(tried))
    if pace.may_expire and pace.cycle > SHORT_CYCLE:  # the steady cycle knows nothing of the waste that chance brings
        start = lowest_of(scores, [start, start // 2, 0]).point
    return tried[descend(scores, line, start, step).point]


def with_best_trust(judge: Judge, tuned: Tuned) -> Tuned:
    """Stock that is about to expire, or that customers pass over, is worth less than it seems."""
    for trust in TRUSTS[1:]:
        wary = with_best_safety(judge, tuned.policy._replace(trust=trust))
        if wary.score >= tuned.score:
            break
        tuned = wary
    return tuned


def or_never(judge: Judge, tuned: Tuned) -> Tuned:
    """Behind a rule that orders at a loss, an order today would seem to pay, by putting off the rule's."""
    never = tuned.policy._replace(safety=SAFETIES.first * SAFETY_STEP)
    (result,) = judge.results_of([never])
    return Tuned(judge.score(result), never, result) if judge.score(result) < tuned.score else tuned


def first_guess(deal: int, pace: Pace) -> Policy:
    extra_days = max(pace.cycle - pace.review - pace.days_owed, 0)
    backlog = pace.mean * (pace.cycle - pace.review - extra_days)
    return Policy(Kind.COVER, deal, safety=FIRST_SAFETY * SAFETY_STEP, extra_days=extra_days, backlog=backlog)


def tune(judge: Judge, deal: int, pace: Pace) -> Tuned:
    tuned = with_best_safety(judge, first_guess(deal, pace), FIRST_STEP)
    tuned = with_best_trust(judge, with_best_extra_days(judge, tuned, pace))
    if pace.life == pace.stay <= SHORT_LIFE:
        # Ordering every day, by the stock or nearly blind, are valleys of their own.
        daily = first_guess(deal, pace)._replace(extra_days=0.0)
        tuned = min(
            tuned, *(with_best_safety(judge, daily._replace(trust=trust), FIRST_STEP) for trust in DAILY_TRUSTS)
        )
    return tuned if judge.simulation.economics.goods.waits else or_never(judge, tuned)
