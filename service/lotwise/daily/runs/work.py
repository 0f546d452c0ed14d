"""How much work a request asks for, told before any is done. One unit is a /plan of an ordinary item, some 5 ms."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from ...errors import too_large
from ...runtime.settings import Settings
from ...wire.validation import member
from .intake import Slot

RULE_WORK = 4.0
REPLAYED_DAY_WORK = 0.02  # under a fixed rule, with its share of estimating unknown days
ORDINARY_LEAD_TIME = 14.0  # days. The work grows in proportion beyond it


def plan_work(slot: Slot) -> float:
    offers, lead_time = member(slot.body, "offers"), member(slot.body, "lead_time_days")
    lead_time = lead_time if type(lead_time) in (int, float) else getattr(slot.supplier, "lead_time_days", None)
    if not lead_time or not lead_time <= slot.settings.max_lead_time_days:
        lead_time = 0
    deals = 1 + (min(len(offers), slot.settings.max_offers) if type(offers) is list else 0)
    return deals * max(float(lead_time) / ORDINARY_LEAD_TIME, 1.0)


def days_from(start: int, sales: Any) -> int:
    try:
        first = member(sales, "start")
        end = (first if type(first) is date else date.fromisoformat(first)).toordinal() + len(sales["quantities"])
    except (TypeError, ValueError, KeyError):  # the item will fail alone
        return 0
    return min(max(end - start, 0), len(sales["quantities"]))


def check_work(works: Iterable[float], settings: Settings, fix: str = "split the request") -> None:
    if (work := sum(works)) > settings.max_daily_work:
        message = f"ask for the work of {work:,.0f} plans; the limit is {settings.max_daily_work:,}, so {fix}"
        raise too_large("items", message, "max_daily_work")
