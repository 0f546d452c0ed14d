"""The demand that a fixed rule is set for: a typical week of the coming months, over and over."""

from typing import NamedTuple

import numpy as np

from lotwise_schemas import Notice

from ..dates import WEEK
from ..solver.distributions import Distributions, Moments
from . import remarks
from .sources import Sources, base_of, digits_for, distributions_of, on_open_days, with_own_forecast

WEEKS_AHEAD = 13
LEVEL_MEMORY = 0.98  # from day to day: the level's error lasts some seven weeks
UNEVEN = 1.5  # the busiest coming week over the quietest
ANY_MONDAY = 739_677  # for demand that has no dates


class Typical(NamedTuple):
    sources: Sources
    first: int  # the day on which the week starts
    week: Moments
    digits: int
    warnings: tuple[Notice, ...]

    def over(self, days: int) -> Distributions:
        week = distributions_of(self.sources, self.week, np.zeros(WEEK), self.digits)
        return week._replace(days=week.days[np.arange(days) % WEEK])


def first_day(sources: Sources) -> int:
    """The morning after the sales, or else the first day of the caller's forecast."""
    if sources.history is not None:
        return sources.history.end
    return sources.own.first if sources.own else ANY_MONDAY


def typical_week(sources: Sources, first: int, lead_time: int) -> Typical:
    """Dated closures and bookings are left out, since a rule cannot follow them."""
    days = WEEK * (WEEKS_AHEAD + lead_time // WEEK)
    base = base_of(sources, first, days)
    moments = with_own_forecast(base, sources.own.between(first, days)) if sources.own else base.moments
    moments = on_open_days(moments, sources.closures.on_weekdays(first, days))
    means, noise, level, swing = (values.reshape(-1, WEEK) for values in moments.by_day)
    between_weeks = means.var(axis=0) if np.ptp(means, axis=0).any() else 0.0
    week = Moments(
        mean=means.mean(axis=0),
        noise_variance=noise.mean(axis=0),
        level_variance=level.mean(axis=0) + between_weeks,
        swing_variance=swing.mean(axis=0),
        level_memory=np.full(WEEK, LEVEL_MEMORY),
        swing_memory=moments.swing_memory,
    )
    weekly = means.sum(axis=1)
    uneven = (remarks.uneven_demand(weekly.min(), weekly.max()),) if weekly.max() > UNEVEN * weekly.min() else ()
    return Typical(sources, first, week, digits_for(base, week, sources.pack), (*base.warnings, *uneven))
