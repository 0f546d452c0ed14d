"""The calendar's promotions, as an item's own forecast."""

from datetime import date
from statistics import fmean
from typing import NamedTuple

from .catalogue import Item
from .dates import DAYS_IN_A_WEEK, iso

LONGEST_EVENT = 366  # days
USUAL_WEEKS = 8  # a promotion's factor multiplies the mean of this many of the same weekday
DAYS_BEFORE, DAYS_AHEAD = 3660, 730  # how far a forecast reaches from the morning, well within a request's limit


class Event(NamedTuple):
    row: int
    meaning: str
    days: range  # as ordinals
    quantity: float | None
    daily_sd: float | None
    factor: float | None


class Day(NamedTuple):
    mean: float | None = None  # None leaves the day to our forecast
    sd: float | None = None


def sold_on(item: Item, day: int) -> float | None:
    if "sales" not in item.body:
        return None
    quantities: list[float | None] = item.body["sales"]["quantities"]
    index = day - date.fromisoformat(item.body["sales"]["start"]).toordinal()
    return quantities[index] if 0 <= index < len(quantities) else None


def usual_demand(item: Item, day: int, morning: int, promoted: set[int]) -> float | None:
    """From before the morning alone, so that a backtest does not see the future."""
    if "demand" in item.body:
        return float(item.body["demand"]["daily_mean"])
    latest = day - DAYS_IN_A_WEEK * max((day - morning) // DAYS_IN_A_WEEK + 1, 1)
    same_weekdays = range(latest, latest - LONGEST_EVENT, -DAYS_IN_A_WEEK)
    earlier = (sold_on(item, other) for other in same_weekdays if other not in promoted)
    known = [quantity for quantity in earlier if quantity is not None][:USUAL_WEEKS]
    return max(fmean(known), 0.0) if known else None


def mean_during(event: Event, item: Item, day: int, morning: int, promoted: set[int]) -> float | None:
    """A past promotion needs no figure: marking its days keeps them from teaching the forecast."""
    if event.quantity is not None:
        return event.quantity
    if day < morning:
        return max(sold_on(item, day) or 0.0, 0.0)
    usual = usual_demand(item, day, morning, promoted)
    return None if usual is None or event.factor is None else usual * event.factor


def promoted_days(item: Item, events: list[Event], morning: int) -> dict[int, Day]:
    promoted = {day for event in events for day in event.days}
    found: dict[int, Day] = {}
    for event in events:
        means = {day: mean_during(event, item, day, morning, promoted) for day in event.days}
        if None in means.values():
            message = f"The promotion in row {event.row} of the calendar needs a quantity, or a factor and past sales."
            item.warn("bad_lines", message)
        found |= {day: Day(mean, event.daily_sd) for day, mean in means.items() if mean is not None}
    return found


def give_promotions(item: Item, events: list[Event], morning: int) -> None:
    figures = promoted_days(item, events, morning)
    if not figures:
        return
    if steady := item.body.pop("demand", None):  # a request cannot have both a demand and a forecast
        usual = Day(steady["daily_mean"], steady.get("daily_sd"))
        figures = dict.fromkeys(range(morning, morning + DAYS_AHEAD), usual) | figures
    first, last = max(min(figures), morning - DAYS_BEFORE), min(max(figures), morning + DAYS_AHEAD)
    if days := [figures.get(day, Day()) for day in range(first, last + 1)]:
        means, sds = [day.mean for day in days], [day.sd for day in days]
        item.body["forecast"] = {"start": iso(first), "means": means, "sds": sds}
