"""The days of a simulation: when orders can be placed, and how much each day counts."""

import numpy as np

from ..solver.distributions import Moments
from ..solver.records import DAY, NO_ORDER, Floats, Integers, Records

LEAST_SPREAD = 0.03  # of the mean, so that the cover rule can add a margin even to a demand that is certain


def fade(days: int) -> Floats:
    """From 1 to 0, along half a cosine.

    Costs come in cycles. A horizon that ends on one day would favour whichever policy has just not ordered yet.
    """
    weights: Floats = (1 + np.cos(np.pi * (np.arange(days) + 0.5) / days)) / 2
    return weights


def plain_calendar(due: Integers, weights: Floats) -> Records:
    """For a rule that needs no forecast. Days past the weights do not count."""
    calendar = np.zeros(len(due), DAY)
    calendar["due"] = due
    for name in ("weight", "order_weight"):
        calendar[name][: len(weights)] = weights
    return calendar


def running_total(values: Floats) -> Floats:
    """Before each day, and after the last."""
    return np.concatenate([[0.0], np.cumsum(values)])


def spreads(moments: Moments, expected: Floats, first: Integers, end: Integers) -> Floats:
    """The standard deviation of demand over each of these spans, as if the level's error held throughout."""
    apart = running_total(moments.noise_variance + moments.swing_variance)
    together = running_total(np.sqrt(moments.level_variance + (LEAST_SPREAD * expected) ** 2))
    return np.sqrt(apart[end] - apart[first] + (together[end] - together[first]) ** 2)


def cover_calendar(due: Integers, moments: Moments, expected: Floats) -> Records:
    """For the cover rule, with no weights yet."""
    days, order_days = len(due), np.flatnonzero(due != NO_ORDER)
    arrivals = np.append(due[order_days], max(days, due.max() + 1))
    next_due = arrivals[np.searchsorted(arrivals, arrivals[:-1], "right")]
    calendar = np.zeros(days, DAY)
    calendar["due"] = due
    calendar["demand_before"] = running_total(expected)[:days]
    calendar["next_due"][order_days] = next_due
    calendar["spread"][order_days] = spreads(moments, expected, order_days, np.minimum(next_due, days))
    return calendar


def with_weights(calendar: Records, weights: Floats) -> Records:
    """An order's own costs count as much as the day of its delivery, or the last orders would look like a loss."""
    calendar = calendar.view(np.uint8).copy().view(DAY)  # NumPy would copy it field by field
    calendar["weight"][: len(weights)] = weights
    calendar["order_weight"] = calendar["weight"].take(calendar["due"], mode="clip")
    return calendar
