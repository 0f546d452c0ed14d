"""/plan for a whole request, with its purchase orders."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from lotwise_schemas import ItemError, Notice
from lotwise_schemas.daily.items import Supplier
from lotwise_schemas.daily.plans import Plan, PlanEntry, PlanRequest, PlanResult, PurchaseOrder

from ...runtime.settings import Settings
from ..items import Item
from ..morning import morning_of
from ..plan import describe, plan_for
from ..search.lookahead import Lookahead, look_ahead
from ..search.rollout import Decision
from ..spreading import Inquiry, ask, together
from ..suppliers.joint import JointOrder, decide_jointly
from ..suppliers.limits import NO_TERMS, OrderTerms
from ..suppliers.orders import note_for, purchase_order
from .base import Group, Run, Steps, batches_of, entry_of
from .intake import Slot, attempt, take_in
from .work import check_work, plan_work

TASKS_A_MEMBER = 6  # at most: to prepare it, four for its supplier's decision, and to describe it


def plan_entry(slot: Slot, today: int) -> PlanEntry:
    return entry_of(PlanEntry, slot, attempt(slot, partial(plan_for, today=today)))


class Member(NamedTuple):
    ahead: Lookahead
    warnings: list[Notice]


def member_of(item: Item, today: int) -> Member:
    morning, warnings = morning_of(item, today)
    return Member(look_ahead(item, today, morning), warnings)


def describe_line(ahead: Lookahead, decision: Decision, warnings: list[Notice], note: str) -> Plan:
    """On a copy, so that the shelves of a supplier's items are not all kept until the last is done."""
    return describe(replace(ahead), decision, warnings, note)


def plan_group(group: Group, today: int) -> Inquiry[tuple[list[PlanEntry], JointOrder | None]]:
    outcomes = yield from ask([partial(attempt, slot, partial(member_of, today=today)) for slot in group.slots])
    pairs = list(zip(group.slots, outcomes, strict=True))
    entries = [entry_of(PlanEntry, slot, outcome) for slot, outcome in pairs if isinstance(outcome, ItemError)]
    members = [(slot, outcome) for slot, outcome in pairs if isinstance(outcome, Member)]
    if not members:
        return entries, None
    joint = yield from decide_jointly([member.ahead for _, member in members], group.terms)
    tasks = []
    for (_, member), line in zip(members, joint.lines, strict=True):
        note = note_for(line, joint, group.terms, today)
        tasks.append(partial(describe_line, line.ahead, Decision(line.order, line.follower), member.warnings, note))
    plans = yield from ask(tasks)
    return entries + [entry_of(PlanEntry, slot, plan) for (slot, _), plan in zip(members, plans, strict=True)], joint


def without_outlook(entry: PlanEntry) -> PlanEntry:
    """All that a purchase order needs, at a tenth of the memory."""
    return (
        entry.model_copy(update={"result": entry.result.model_copy(update={"outlook": []})}) if entry.result else entry
    )


class PlanRun(Run[PlanEntry, PlanResult]):
    def __init__(self, body: Any, settings: Settings) -> None:
        self.request, intake = take_in(PlanRequest, body, settings)
        check_work(map(plan_work, intake.slots), settings)
        super().__init__(intake, settings)
        self.today = self.request.date.toordinal()
        self.lines: dict[str | None, list[PlanEntry]] = defaultdict(list)  # of suppliers whose items are planned alone
        self.orders: dict[str, PurchaseOrder] = {}

    def unordered_steps(self) -> Steps[PlanEntry]:
        alone, groups = self.split()
        with closing(self.alone([partial(plan_entry, slot, self.today) for slot in alone])) as steps:
            for entries in steps:
                for entry in entries:
                    if (supplier := self.intake.slots[entry.index].supplier_id) is not None:
                        self.lines[supplier].append(without_outlook(entry))
                yield entries
        for batch in batches_of(groups):
            work = together([plan_group(group, self.today) for group in batch], self.settings)
            planned = yield from self.pausing(work, 1 / TASKS_A_MEMBER)
            for group, (entries, joint) in zip(batch, planned, strict=True):
                entries.sort(key=lambda entry: entry.index)
                self.orders[group.id] = purchase_order(group.id, group.terms, entries, joint, self.today)
                yield entries

    def purchase_orders(self) -> Iterator[PurchaseOrder]:
        for name, supplier in self.intake.suppliers.items():
            terms = OrderTerms.of(supplier) if isinstance(supplier, Supplier) else NO_TERMS
            order = self.orders.get(name) or purchase_order(name, terms, self.lines[name], None, self.today)
            if isinstance(supplier, ItemError):
                order.warnings.insert(
                    0, Notice(code="invalid_supplier", message=f"Not planned, for {supplier.message}.")
                )
            yield order

    def result_with(self, entries: list[PlanEntry]) -> PlanResult:
        result = PlanResult(results=entries)
        if self.intake.suppliers:
            result.purchase_orders = list(self.purchase_orders())
        return result
