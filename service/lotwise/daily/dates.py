"""Days as whole numbers, as `date.toordinal` counts them, and the calendar of an item's orders and deliveries."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from lotwise_schemas.daily.values import Weekday

from .solver.records import NO_ORDER, Flags, Integers

WEEK = 7
WEEKDAYS = tuple(Weekday)
NUMPY_EPOCH = date(1970, 1, 1).toordinal()
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def ordinals(dates: Iterable[date]) -> Integers:
    return np.array([day.toordinal() for day in dates], np.int64)


def weekday_mask(weekdays: Iterable[Weekday]) -> Flags:
    """Monday first."""
    chosen = set(weekdays)
    return np.array([weekday in chosen for weekday in WEEKDAYS])


def weekdays_from(first: int, count: int) -> Integers:
    """0 for Monday, which day 1 was."""
    return np.arange(first - 1, first - 1 + count) % WEEK


def marked(days: Integers, first: int, count: int) -> Flags:
    """Which of the `count` days from `first` are among `days`."""
    flags = np.zeros(count, bool)
    flags[days[(days >= first) & (days < first + count)] - first] = True
    return flags


def spoken(day: int) -> str:
    """Such as "Tue 3 Mar", in any locale."""
    when = date.fromordinal(day)
    return f"{WEEKDAYS[when.weekday()].title()} {when.day} {MONTHS[when.month - 1]}"


@dataclass(frozen=True)
class Schedule:
    """When an item can be ordered, and when the order comes."""

    lead_time: int
    order_weekdays: Flags
    delivery_weekdays: Flags
    no_delivery_days: Integers

    def without_holidays(self) -> "Schedule":
        return replace(self, no_delivery_days=self.no_delivery_days[:0])

    def is_order_day(self, day: int) -> bool:
        return bool(self.order_weekdays[(day - 1) % WEEK])

    def arrivals(self, order_days: Integers) -> Integers:
        earliest = order_days + self.lead_time
        if self.delivery_weekdays.all() and not len(self.no_delivery_days):
            return earliest
        wanted = (earliest - NUMPY_EPOCH).astype("M8[D]")
        holidays = (self.no_delivery_days - NUMPY_EPOCH).astype("M8[D]")
        delivered = np.busday_offset(wanted, 0, "forward", self.delivery_weekdays, holidays)
        return delivered.astype(np.int64) + NUMPY_EPOCH

    def due_days(self, first: int, count: int) -> Integers:
        """For each of these days, when its order arrives, counted from `first`; or NO_ORDER."""
        arrivals = self.arrivals(np.arange(first, first + count)) - first
        return np.where(self.order_weekdays[weekdays_from(first, count)], arrivals, NO_ORDER)


@dataclass(frozen=True)
class Closures:
    """Days with no demand."""

    days: Integers
    weekdays: Flags

    def on_weekdays(self, first: int, count: int) -> Flags:
        return self.weekdays[weekdays_from(first, count)]

    def among(self, first: int, count: int) -> Flags:
        dated = marked(self.days, first, count)
        return dated | self.on_weekdays(first, count) if self.weekdays.any() else dated
