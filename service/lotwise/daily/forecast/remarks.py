"""What a buyer should know about the forecast behind an answer."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from lotwise_schemas import Notice

from ..wording import about
from .history import SHORTEST_STOP, History

THIN = 28  # known days
STALE = 7  # days since the last known one
RECENT, MOSTLY = 28, 0.75
NOTHING_KNOWN = "has no known open day before the date asked for; give earlier sales, a forecast or demand"


def assumed_spread(variation: float) -> Notice:
    message = f"The forecast has no sds, so a day is assumed to vary by {variation:.0%}, and more for small counts."
    return Notice(code="assumed_spread", message=message)


def about_idle_days(idle_days: int) -> Notice:
    fix = "If it was out of stock or the shop was shut, mark those days as sold out or closed."
    if idle_days >= SHORTEST_STOP:
        message = f"Nothing has sold on the last {idle_days} open days, so no more demand is expected. {fix}"
        return Notice(code="stopped_selling", message=message)
    message = f"Nothing has sold on the last {idle_days} open days, which is unlike this item, so they were left out."
    return Notice(code="unusual_zeros", message=f"{message} {fix}")


def about_history(history: History, today: int, idle_days: int) -> Iterator[Notice]:
    known = np.flatnonzero(history.known)
    if not np.nansum(history.sales):
        days = "the one known day" if len(known) == 1 else f"any of the {len(known)} known days"
        yield Notice(code="no_sales", message=f"Nothing sold on {days}, so no demand is expected.")
    elif len(known) < THIN:
        days = "1 day of sales is" if len(known) == 1 else f"{len(known)} days of sales are"
        message = f"Only {days} known, so the forecast is rough, and assumes little or no weekly pattern."
        yield Notice(code="thin_history", message=message)
    if idle_days:
        yield about_idle_days(idle_days)
    last = history.first + int(known[-1])
    if today - last > STALE + idle_days:
        when = f"{date.fromordinal(last)}, {today - last} days ago"
        message = (
            f"The last known sales are of {when}. Demand is assumed to have gone on as it was, with a wider range."
        )
        yield Notice(code="stale_history", message=message)
    if history.sold_out[known[-RECENT:]].mean() >= MOSTLY:
        message = "It sold out on most recent days, so its demand is estimated from lower bounds, and may be higher."
        yield Notice(code="mostly_sold_out", message=message)


def uneven_demand(quietest: float, busiest: float) -> Notice:
    message = (
        f"The coming weeks' demand ranges from about {about(quietest)} to {about(busiest)}. One rule fits them all "
        "poorly: set it again each month, or ask /plan each day."
    )
    return Notice(code="uneven_demand", message=message)
