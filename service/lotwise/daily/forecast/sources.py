"""Everything that an item says about its demand, and the distribution of the coming days that follows from it."""

from dataclasses import dataclass
from math import floor, log10
from typing import NamedTuple

import numpy as np

from lotwise_schemas import Notice
from lotwise_schemas.daily.items import DailyItem, Demand

from ...errors import invalid
from ..dates import WEEK, Closures, ordinals, weekday_mask
from ..solver.distributions import Distributions, Moments, from_moments, from_probabilities, independent_days
from ..solver.records import Flags, Floats, Integers
from . import remarks
from .history import (
    LONGEST_GAP,
    MOST_DIGITS,
    SHORTEST_STOP,
    History,
    digits_in,
    history_of,
    screen_zeros,
    without_promotions,
)
from .learning import PRIOR_VARIATION, learn
from .off_season import in_season, off_season_of
from .season import LOWEST_FACTOR, YEAR, season_of

YEARS_USED = 4
STEPS_IF_MEASURED, STEPS_IF_UNSURE = 50, 10  # the last decimal of a quantity is at most this fraction of a day's demand


class OwnForecast(NamedTuple):
    """The caller's. NaN leaves a day to ours."""

    first: int
    means: Floats
    sds: Floats

    def between(self, first: int, count: int) -> "OwnForecast":
        offsets = np.arange(count) + first - self.first
        offsets[(offsets < 0) | (offsets >= len(self.means))] = -1
        return OwnForecast(first, np.append(self.means, np.nan)[offsets], np.append(self.sds, np.nan)[offsets])


class Base(NamedTuple):
    """Ordinary open days, before the caller's forecast, closures and bookings."""

    moments: Moments
    digits: int | None = None  # with which sales are written, if there are any
    warnings: tuple[Notice, ...] = ()


class Forecast(NamedTuple):
    distributions: Distributions
    digits: int  # the decimals of a quantity
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class Sources:
    history: History | None
    own: OwnForecast | None
    steady: Demand | None
    closures: Closures
    booked_days: Integers
    booked_quantities: Floats
    pack: float

    def booked(self, first: int, count: int) -> Floats:
        within = (self.booked_days >= first) & (self.booked_days < first + count)
        return np.bincount(self.booked_days[within] - first, self.booked_quantities[within], count).astype(float)

    def covered_by_caller(self, first: int, count: int) -> Flags:
        return ~np.isnan(self.own.between(first, count).means) if self.own else np.zeros(count, bool)


def sources_of(item: DailyItem) -> Sources:
    own = None
    if item.forecast:
        means = np.array(item.forecast.means, float)
        sds = np.array(item.forecast.sds or [None] * len(means), float)
        own = None if np.isnan(means).all() else OwnForecast(item.forecast.start.toordinal(), means, sds)
    return Sources(
        history=history_of(item.sales) if item.sales else None,
        own=own,
        steady=item.demand,
        closures=Closures(ordinals(item.closed_dates), weekday_mask(item.closed_weekdays)),
        booked_days=ordinals(booking.date for booking in item.booked),
        booked_quantities=np.array([booking.quantity for booking in item.booked], float),
        pack=(item.constraints and item.constraints.order_multiple) or 0.0,
    )


def usual_variance(mean: Floats, whole_units: bool) -> Floats:
    """For a mean that comes with no spread, and no sales to learn one from."""
    return (PRIOR_VARIATION * mean) ** 2 + whole_units * mean


def from_steady(demand: Demand, days: int) -> Base:
    if demand.probabilities is None:
        mean, variance = demand.daily_mean or 0.0, (demand.daily_sd or 0.0) ** 2
        return Base(independent_days(np.full(days, mean), np.full(days, variance)))
    counts = np.arange(len(demand.probabilities))
    mean = float(np.average(counts, weights=demand.probabilities))
    variance = float(np.average((counts - mean) ** 2, weights=demand.probabilities))
    return Base(independent_days(np.full(days, mean), np.full(days, variance)), digits=0)


def from_own_forecast(own: OwnForecast, today: int, days: int, whole_units: bool) -> Base:
    """With no sales to go by, a day that the caller leaves out is like the nearest one of the same weekday."""
    given = np.flatnonzero(~np.isnan(own.means))
    wanted = np.arange(days) + today - own.first
    nearest = np.empty(days, np.int64)
    for weekday in range(WEEK):
        alike, these = given[given % WEEK == weekday], wanted % WEEK == weekday
        alike = alike if len(alike) else given
        nearest[these] = alike[np.maximum(np.searchsorted(alike, wanted[these], "right") - 1, 0)]
    means, sds = own.means[nearest], own.sds[nearest]
    variances = np.where(np.isnan(sds), usual_variance(means, whole_units), sds**2)
    warnings = (remarks.assumed_spread(PRIOR_VARIATION),) if np.isnan(sds).any() else ()
    return Base(independent_days(means, variances), warnings=warnings)


def usable_history(sources: Sources, today: int) -> History | None:
    """The past before today, without its closed days. None if no day of it says anything."""
    if sources.history is None:
        return None
    history = sources.history.between(min(today, sources.history.end) - YEARS_USED * YEAR, today)
    history = history.without(sources.closures.among(history.first, len(history.sales)))
    if sources.own:
        history = without_promotions(history, sources.covered_by_caller(history.first, len(history.sales)))
    if len(sources.booked_days):  # a day that was mostly booked is no more usual than a promotion
        history = without_promotions(history, 2 * sources.booked(history.first, len(history.sales)) > history.sales)
    return history if history.known.any() else None


def from_sales(history: History, today: int, days: int) -> Base:
    digits = digits_in(history.sales[history.known & ~history.sold_out])
    screened, idle_days = screen_zeros(history)
    season = season_of(screened)
    is_off_season = season[-idle_days:].mean() < 10 * LOWEST_FACTOR
    has_stopped = idle_days >= SHORTEST_STOP and not is_off_season
    warnings = tuple(remarks.about_history(screened, today, 0 if is_off_season else idle_days))
    if has_stopped or not np.nansum(screened.sales):
        return Base(independent_days(np.zeros(days), np.zeros(days)), digits, warnings)
    gap = min(today - history.end, YEARS_USED * YEAR + (today - history.end) % (52 * WEEK))
    moments, outliers = learn(screened, season, gap + days, whole_units=digits == 0)
    return Base(moments.from_day(gap), digits, (*warnings, *remarks.about_outliers(outliers)))


def from_history(history: History, today: int, days: int) -> Base:
    off_season = off_season_of(history)
    if off_season is None or off_season.missed_days > LONGEST_GAP:
        return from_sales(history, today, days)
    base = from_sales(history.without(off_season.paused), today, days)
    shares = off_season.ahead(today - history.end, max(days, YEAR))
    is_fresh = today - history.end < remarks.STALE  # its last sale may be months ago, and that is as it should be
    warnings = [warning for warning in base.warnings if not (is_fresh and warning.code == "stale_history")]
    warnings.append(remarks.about_off_season(shares, today, off_season.missed_days))
    return Base(in_season(base.moments, shares[:days]), base.digits, tuple(warnings))


def base_of(sources: Sources, today: int, days: int) -> Base:
    if sources.steady:
        return from_steady(sources.steady, days)
    if history := usable_history(sources, today):
        return from_history(history, today, days)
    if sources.own:
        return from_own_forecast(sources.own, today, days, sources.pack % 1 == 0)
    raise invalid("sales", remarks.NOTHING_KNOWN)


def with_own_forecast(base: Base, own: OwnForecast) -> Moments:
    """Where the caller gives a mean but no spread, the day varies by the same share as ours."""
    ours, covered = base.moments, ~np.isnan(own.means)
    if not covered.any():
        return ours
    has_ours, has_spread = ours.mean > 0, covered & ~np.isnan(own.sds)
    mean = np.where(covered, own.means, ours.mean)
    ratio = np.divide(mean, ours.mean, out=np.zeros_like(mean), where=has_ours)
    noise = np.where(has_ours, ours.noise_variance * ratio**1.5, usual_variance(mean, not base.digits))
    shared = np.where(has_spread, 0.0, ratio**2)
    return ours._replace(
        mean=mean,
        noise_variance=np.where(has_spread, own.sds**2, noise),
        level_variance=ours.level_variance * shared,
        swing_variance=ours.swing_variance * shared,
    )


def on_open_days(moments: Moments, closed: Flags) -> Moments:
    if not closed.any():
        return moments
    mean, noise, level, swing = (np.where(closed, 0.0, values) for values in moments.by_day)
    return Moments(mean, noise, level, swing, moments.level_memory, moments.swing_memory)


def digits_for(base: Base, moments: Moments, pack: float) -> int:
    """Whole units, unless the sales, the pack or a small and steady demand show that the goods are measured."""
    mean = moments.mean.max()
    looks_counted = pack % 1 == 0 and (pack > 0 or moments.variance.sum() >= 0.8 * moments.mean.sum())
    if not mean or base.digits == 0 or (base.digits is None and looks_counted):
        return 0
    is_surely_measured = bool(base.digits or pack % 1)
    fine_enough = max(-floor(log10(mean / (STEPS_IF_MEASURED if is_surely_measured else STEPS_IF_UNSURE))), 0)
    return min(fine_enough, MOST_DIGITS if base.digits is None else base.digits)


def distributions_of(sources: Sources, moments: Moments, booked: Floats, digits: int) -> Distributions:
    if sources.steady and sources.steady.probabilities:
        return from_probabilities(np.array(sources.steady.probabilities), moments, booked)
    return from_moments(moments, booked, whole_units=digits == 0)


def forecast_of(sources: Sources, today: int, days: int) -> Forecast:
    """The `days` from today on. Sales from today on are not looked at."""
    base = base_of(sources, today, days)
    moments = with_own_forecast(base, sources.own.between(today, days)) if sources.own else base.moments
    moments = on_open_days(moments, sources.closures.among(today, days))
    digits = digits_for(base, moments, sources.pack)
    return Forecast(distributions_of(sources, moments, sources.booked(today, days), digits), digits, base.warnings)
