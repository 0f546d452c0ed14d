"""/backtest for a whole request."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from typing import Any

from lotwise_schemas import ItemError
from lotwise_schemas.daily.backtests import Backtest, BacktestEntry, BacktestRequest, BacktestResult, PolicyName

from ...runtime.settings import Settings
from ...runtime.workers import check_not_abandoned
from ...wire.validation import member
from ..backtest.joint import charge_fees, plan_day_jointly
from ..backtest.replay import PlanReplay
from ..backtest.summary import Summary
from ..backtest.trial import Question, Trial, backtest_of, plan_day_alone, start_trial
from ..items import Item
from ..spreading import Inquiry, ask, together
from .base import Group, Run, Steps, batches_of, entry_of
from .intake import Slot, attempt, take_in
from .work import REPLAYED_DAY_WORK, RULE_WORK, check_work, days_from, plan_work

CHUNK_OF_RULES = 4  # items. With `plan`, one item is a chunk's worth of work


def backtest_alone(item: Item, question: Question) -> Backtest:
    trial = start_trial(item, question)
    while trial.plan and not trial.plan.is_over:
        check_not_abandoned()
        plan_day_alone(trial.plan)
    return backtest_of(trial, question)


def backtest_entry(slot: Slot, question: Question) -> BacktestEntry:
    return entry_of(BacktestEntry, slot, attempt(slot, partial(backtest_alone, question=question)))


def start_group(group: Group, question: Question) -> Inquiry[list[Trial | ItemError]]:
    return ask([partial(attempt, slot, partial(start_trial, question=question)) for slot in group.slots])


def still_planning(outcomes: list[Trial | ItemError]) -> list[PlanReplay]:
    plans = (outcome.plan for outcome in outcomes if isinstance(outcome, Trial))
    return [plan for plan in plans if plan and not plan.is_over]


def group_entries(group: Group, outcomes: list[Trial | ItemError], question: Question) -> Iterator[BacktestEntry]:
    charge_fees([outcome for outcome in outcomes if isinstance(outcome, Trial)], group.terms)
    for slot, outcome in zip(group.slots, outcomes, strict=True):
        yield entry_of(BacktestEntry, slot, backtest_of(outcome, question) if isinstance(outcome, Trial) else outcome)


class BacktestRun(Run[BacktestEntry, BacktestResult]):
    def __init__(self, body: Any, settings: Settings) -> None:
        request, intake = take_in(BacktestRequest, body, settings)
        self.question = Question.of(request)
        self.policies = self.question.policies or tuple(PolicyName)
        check_work(map(self.work_of, intake.slots), settings, "send fewer items, or choose a later start")
        super().__init__(intake, settings)
        self.summary = Summary(self.policies)

    def work_of(self, slot: Slot) -> float:
        days = days_from(self.question.start, member(slot.body, "sales"))
        plans = days * (PolicyName.PLAN in self.policies) + RULE_WORK * (PolicyName.RULE in self.policies)
        return plans * plan_work(slot) + days * REPLAYED_DAY_WORK

    def steps(self) -> Steps[BacktestEntry]:
        with closing(super().steps()) as steps:
            for entries in steps:
                for entry in entries:
                    if entry.result:
                        self.summary.add(entry.result)
                yield entries

    def unordered_steps(self) -> Steps[BacktestEntry]:
        alone, groups = self.split()
        tasks = [partial(backtest_entry, slot, self.question) for slot in alone]
        yield from self.alone(tasks, 1 if PolicyName.PLAN in self.policies else CHUNK_OF_RULES)
        for batch in batches_of(groups):
            yield from self.group_steps(batch)

    def group_steps(self, groups: list[Group]) -> Steps[BacktestEntry]:
        started = yield from self.pausing(
            together([start_group(group, self.question) for group in groups], self.settings)
        )
        while any(planning := list(map(still_planning, started))):
            days = [plan_day_jointly(plans, group.terms) for group, plans in zip(groups, planning, strict=True)]
            yield from self.pausing(together(days, self.settings))
            progress = sum(1 / len(plan.replayed.demand) for plans in planning for plan in plans)
            self.done = min(self.done + progress, self.count)
        for group, outcomes in zip(groups, started, strict=True):
            yield list(group_entries(group, outcomes, self.question))

    def result_with(self, entries: list[BacktestEntry]) -> BacktestResult:
        return BacktestResult(results=entries, summary=self.summary.result())
