"""What a buyer should know about the forecast behind an answer."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from lotwise_schemas import Notice

from ..dates import spoken
from ..solver.records import Floats
from ..wording import about, days_of
from .history import FEWEST_SALES, SHORTEST_STOP, History
from .learning import Outliers

THIN = 28  # known days
STALE = 7  # days since the last known one
RECENT, MOSTLY = 28, 0.75
ODD_RUN = 2  # outliers in a row
RECURRING, MUCH_VOLUME = 3, 0.15  # outliers in a year, and their share of its sales
LIKELY_ON_SALE = 0.5
NOTHING_KNOWN = "has no known open day before the date asked for; give earlier sales, a forecast or demand"


def assumed_spread(variation: float) -> Notice:
    message = f"The forecast has no sds, so a day is assumed to vary by {variation:.0%}, and more for small counts."
    return Notice(code="assumed_spread", message=message)


def about_idle_days(idle_days: int) -> Notice:
    fix = "If it was out of stock or the shop was shut, mark those days as sold out or closed."
    if idle_days >= SHORTEST_STOP:
        message = f"Nothing has sold on the last {idle_days} open days, so no more demand is expected. {fix}"
        message += " If its season is to come, give a forecast."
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
    elif (selling := int((history.sales > 0).sum())) < FEWEST_SALES:
        message = f"It has sold on only {days_of(selling)} of the {len(known)} known, so the forecast is rough."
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


def about_outliers(outliers: Outliers) -> Iterator[Notice]:
    if outliers.last_days >= ODD_RUN or outliers.last_share > MOSTLY:
        days = "day" if outliers.last_days <= 1 else f"{outliers.last_days} days"
        message = f"Sales on the last {days} were far from the usual, and count for little so far."
        message += " If they are to go on so, give a forecast."
        yield Notice(code="unusual_sales", message=message)
    elif outliers.days >= RECURRING and outliers.share > MUCH_VOLUME:
        message = (
            f"{outliers.days} days with very large sales made up {outliers.share:.0%} of the last year's, and the "
            "forecast leaves that part out. Give such orders as booked, or give a forecast."
        )
        yield Notice(code="bulk_sales", message=message)


def about_off_season(shares: Floats, today: int, missed_days: int) -> Notice:
    """`shares` say for each day of the coming year how often it has sold then."""
    is_on = shares >= LIKELY_ON_SALE
    change = spoken(today + int(np.argmax(is_on != is_on[0])))
    expected = f"it is expected to stop around {change}" if is_on[0] else f"it is expected to start around {change}"
    late = f" Nothing has sold on the last {missed_days} days of its usual season." * (missed_days >= SHORTEST_STOP)
    return Notice(code="seasonal_item", message=f"It has sold for only part of each year, so {expected}.{late}")


def uneven_demand(quietest: float, busiest: float) -> Notice:
    message = (
        f"The coming weeks' demand ranges from about {about(quietest)} to {about(busiest)}. One rule fits them all "
        "poorly: set it again each month, or ask /plan each day."
    )
    return Notice(code="uneven_demand", message=message)
