"""The demand that a backtest replays."""

from datetime import date
from typing import NamedTuple

import numpy as np

from ...errors import invalid
from ..forecast.history import History
from ..forecast.sources import Sources, forecast_of, usable_history
from ..solver import kernel
from ..solver.records import Flags, Floats

GOLDEN_RATIO = (1 + 5**0.5) / 2


class Replayed(NamedTuple):
    """From the backtest's start to the end of the sales."""

    before: History  # the history up to the start
    start: int
    demand: Floats
    estimated: Flags


def estimate(sources: Sources, day: int, sales: float) -> float:
    """For a day that is unknown (NaN) or sold out, from the days before it alone, so that no later day leaks in."""
    least = 0.0 if np.isnan(sales) else sales
    if not (sources.steady or sources.own or usable_history(sources, day)):
        return least
    forecast = forecast_of(sources, day, 1)
    moments = forecast.distributions.moments
    mean, variance = float(moments.mean[0]), float(moments.variance[0])
    if mean > 0 and variance > 0:
        mean, _ = kernel.load().demand_above(least, mean, variance, forecast.digits == 0)
    # Rounding at a threshold that varies with the day keeps the mean of a slow mover, whose days would all round to 0.
    threshold = day * GOLDEN_RATIO % 1
    scale = 10.0**forecast.digits
    return max(float(np.floor(mean * scale + threshold) / scale), least)


def check_span(history: History, start: int, warm_up_days: int) -> None:
    if start < history.first:
        message = f"begin on {date.fromordinal(history.first)}, after the backtest's start; choose a later start"
        raise invalid("sales", message)
    if start + warm_up_days >= history.end:
        last = date.fromordinal(history.end - 1)
        raise invalid(
            "sales", f"end on {last}, before any day is counted; choose an earlier start or fewer warm_up_days"
        )


def replayed_demand(sources: Sources, start: int, warm_up_days: int) -> Replayed:
    if sources.history is None:
        raise invalid("sales", "is required, since a backtest replays them")
    check_span(sources.history, start, warm_up_days)
    days = sources.history.between(start, sources.history.end)
    closed = sources.closures.among(start, len(days.sales))
    estimated = (np.isnan(days.sales) | days.sold_out) & ~closed
    demand = np.where(closed, 0.0, days.sales)
    for day in np.flatnonzero(estimated).tolist():
        demand[day] = estimate(sources, start + day, float(days.sales[day]))
    demand = np.maximum(demand, sources.booked(start, len(demand)))
    return Replayed(sources.history.between(sources.history.first, start), start, demand, estimated)
