"""/rules for a whole request."""

from functools import partial
from typing import Any

from lotwise_schemas import Notice
from lotwise_schemas.daily.items import Supplier
from lotwise_schemas.daily.rules import Rule, RuleEntry, RulesRequest, RulesResult, Style

from ...runtime.settings import Settings
from ..rules import rule_for
from ..suppliers.limits import OrderTerms
from .base import Run, Steps, entry_of
from .intake import Slot, attempt, take_in
from .work import RULE_WORK, check_work, plan_work

RULES_IN_A_CHUNK = 4
SUPPLIER_UNUSED = Notice(
    code="supplier_terms_unused",
    message="A rule is for one item, so its supplier's ordering cost and order values count only in /plan.",
)


def rule_entry(slot: Slot, style: Style) -> RuleEntry:
    outcome = attempt(slot, partial(rule_for, style=style))
    if isinstance(outcome, Rule) and isinstance(slot.supplier, Supplier) and OrderTerms.of(slot.supplier).ties_items:
        outcome.warnings.append(SUPPLIER_UNUSED)
    return entry_of(RuleEntry, slot, outcome)


class RulesRun(Run[RuleEntry, RulesResult]):
    def __init__(self, body: Any, settings: Settings) -> None:
        self.request, intake = take_in(RulesRequest, body, settings)
        check_work((RULE_WORK * plan_work(slot) for slot in intake.slots), settings)
        super().__init__(intake, settings)

    def unordered_steps(self) -> Steps[RuleEntry]:
        return self.alone(
            [partial(rule_entry, slot, self.request.style) for slot in self.intake.slots], RULES_IN_A_CHUNK
        )

    def result_with(self, entries: list[RuleEntry]) -> RulesResult:
        return RulesResult(results=entries)
