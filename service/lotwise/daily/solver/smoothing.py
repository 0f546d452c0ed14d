"""One pass through a sales history, which learns the level, the weekdays and the noise, and then looks ahead.

A day's expected demand is the filters' rate × its weekday's factor × the season. Its noise has the variance
dispersion × mean^1.5, between that of counts (mean¹) and that of a shop whose whole day is good or bad (mean²).
A slow mover's sales come one by one, so below its `knee` the variance is in proportion to the mean.
"""

from math import isnan, sqrt

import numpy as np

from ...runtime.jit import jit
from .censoring import demand_above
from .filters import doubt_level, mixed_rate, reweigh, start_filters, step_filters, update_filters
from .records import REAL, WHOLE, Record, Records
from .shifts import WATCH, demand_seen, evidence_of, forget, is_alarmed

WEEK = 7
WEEKDAY_MEMORY = 0.96  # from one week to the next
NOISE_MEMORY = 0.99  # from one day to the next
WEEKDAY_NOISE_PRIOR = 12.0  # a weekday needs this many days of its own for its noise to count half
OUTLIER_SDS = 2.7
OUTLIER_LUMPS = 4.0  # a slow mover's sale is no outlier until it is this many times the usual one
# Where every day sells out, each estimate would lift the next without end. None exceeds this many times the best day.
MOST_UNSEEN, BEST_DAY_MEMORY = 1.4, 0.998
FAINT = 1e-3  # of the usual demand. Expected demand is never taken as less, so that ratios stay finite

# Sales are NaN if unknown. `clipped` is filled in: the part of an outlier that was not learnt from.
PAST_DAY = np.dtype([("sales", REAL), ("season", REAL), ("sold_out", WHOLE), ("clipped", REAL)], align=True)
COMING_DAY = np.dtype(
    [
        (name, REAL)
        for name in ("season", "mean", "noise_variance", "level_variance", "swing_variance", "rate_variance")
    ],
    align=True,
)
LEARNER = np.dtype(
    [
        ("factors", REAL, WEEK),  # by day of the history, modulo 7
        ("sold", REAL, WEEK),  # discounted sums, by weekday, of demand
        ("expected", REAL, WEEK),  # and of what it would have been with a factor of 1
        ("sampling", REAL, WEEK),  # and of its variance
        ("misfit", REAL, WEEK),  # and of squared errors over their variance
        ("days_seen", REAL, WEEK),
        ("dispersion", REAL),
        ("dispersion_days", REAL),  # how many days it rests on
        ("least_dispersion", REAL),
        ("knee", REAL),  # demand below this comes as separate sales; 0 for an item that sells every day
        ("usual_rate", REAL),
        ("first_rate", REAL),
        ("best_day", REAL),  # the most that has lately sold in a day
        ("whole_units", WHOLE),
        ("rise", WATCH),
        ("fall", WATCH),
    ],
    align=True,
)


@jit
def noise_of(learner: Record, weekday: int, mean: float) -> float:
    own = (learner.misfit[weekday] + WEEKDAY_NOISE_PRIOR) / (learner.days_seen[weekday] + WEEKDAY_NOISE_PRIOR)
    noise = max(learner.dispersion * own, learner.least_dispersion) * mean * sqrt(mean + learner.knee)
    if learner.whole_units:  # units that come one at a time vary at least this much
        noise = max(noise, mean * (1 - mean))
    return noise  # type: ignore[no-any-return]


@jit
def refit_factors(learner: Record) -> None:
    """Each weekday's ratio, shrunk toward 1 as far as chance could explain the differences (James and Stein)."""
    sold = expected = 0.0
    for weekday in range(WEEK):
        sold += learner.sold[weekday]
        expected += learner.expected[weekday]
    if sold <= 0:
        return
    pooled, scatter, chance, open_days = sold / expected, 0.0, 0.0, 0
    for weekday in range(WEEK):
        if learner.expected[weekday] > 0:
            scatter += (learner.sold[weekday] / learner.expected[weekday] - pooled) ** 2
            chance += learner.sampling[weekday] / learner.expected[weekday] ** 2
            open_days += 1
    kept = max(1 - chance / scatter, 0.0) if scatter > 0 and open_days > 1 else 0.0
    for weekday in range(WEEK):
        if learner.expected[weekday] > 0:
            ratio = learner.sold[weekday] / learner.expected[weekday] / pooled
            learner.factors[weekday] = max(1 + kept * (ratio - 1), FAINT)


@jit
def worth_of(learner: Record, mean: float) -> float:
    """A day says little about a slow mover. It counts for that much less, and is forgotten that much more slowly."""
    return mean / (mean + learner.knee)  # type: ignore[no-any-return]


@jit
def learn_weekday(learner: Record, weekday: int, demand: float, plain: float, variance: float) -> None:
    memory = 1 - (1 - WEEKDAY_MEMORY) * worth_of(learner, plain)
    learner.sold[weekday] = memory * learner.sold[weekday] + demand
    learner.expected[weekday] = memory * learner.expected[weekday] + plain
    learner.sampling[weekday] = memory * memory * learner.sampling[weekday] + variance


@jit
def learn_noise(learner: Record, weekday: int, squared_error: float, mean: float, variance: float) -> None:
    """Move the dispersion so that squared errors come to match the variance that was foreseen."""
    misfit, worth = squared_error / variance, worth_of(learner, mean)
    learner.dispersion_days = (1 - (1 - NOISE_MEMORY) * worth) * learner.dispersion_days + worth
    moved = learner.dispersion * (1 + worth * (misfit - 1) / learner.dispersion_days)
    learner.dispersion = max(moved, learner.least_dispersion)
    own = (learner.misfit[weekday] + WEEKDAY_NOISE_PRIOR) / (learner.days_seen[weekday] + WEEKDAY_NOISE_PRIOR)
    memory = 1 - (1 - WEEKDAY_MEMORY) * worth
    learner.misfit[weekday] = memory * learner.misfit[weekday] + worth * misfit * own
    learner.days_seen[weekday] = memory * learner.days_seen[weekday] + worth


@jit
def take_new_level(learner: Record, bank: Records, watch: Record, weekday: int) -> None:
    """That of the days which raised the alarm. Days with no sale at all are not taken for a level of 0."""
    rate, _, _ = mixed_rate(bank)
    new_rate = max(demand_seen(watch), learner.knee / 4, FAINT * learner.usual_rate) / watch.exposure
    doubt_level(bank, new_rate - rate)
    update_filters(bank, new_rate, noise_of(learner, weekday, new_rate) / watch.exposure, 1.0)
    forget(learner.rise)
    forget(learner.fall)


@jit
def learn_day(learner: Record, bank: Records, day: Record, weekday: int) -> None:
    rate, rate_variance, _ = mixed_rate(bank)
    rate = max(rate, FAINT * learner.usual_rate)
    factor = learner.factors[weekday] * day.season
    mean = rate * factor
    noise = noise_of(learner, weekday, mean)
    variance = noise + rate_variance * factor * factor
    demand, unseen = day.sales, 0.0
    learner.best_day = max(BEST_DAY_MEMORY * learner.best_day, day.sales / day.season)
    if day.sold_out:
        demand, unseen = demand_above(day.sales, mean, variance, learner.whole_units > 0)
        demand = min(demand, MOST_UNSEEN * learner.best_day * day.season + learner.whole_units)
        unseen = min(unseen, variance)  # a day cannot leave us knowing less, or each doubt would feed the next

    lump = max(variance / mean, learner.whole_units)
    limit = OUTLIER_SDS * sqrt(variance)
    if demand > mean:
        limit = max(limit, OUTLIER_LUMPS * lump)
    error = min(max(demand - mean, -limit), limit)
    if is_alarmed(learner.rise, evidence_of(1, demand, mean, variance), demand, factor):
        take_new_level(learner, bank, learner.rise, weekday)
    elif is_alarmed(learner.fall, evidence_of(-1, demand, mean, variance), demand, factor):
        take_new_level(learner, bank, learner.fall, weekday)
    else:
        day.clipped = demand - mean - error
        update_filters(bank, rate + error / factor, noise / (factor * factor), 1 - unseen / variance)
    learn_noise(learner, weekday, error * error + unseen, mean, variance)
    # A sale that was all but ruled out shows that the variance was too small, more than it shows a busy weekday.
    sampling = error * error if error > OUTLIER_SDS * sqrt(variance) else variance
    learn_weekday(learner, weekday, mean + error, rate * day.season, sampling)


@jit
def let_day_pass(learner: Record, bank: Records) -> None:
    rate, _, _ = mixed_rate(bank)
    step_filters(bank, max(rate, FAINT * learner.usual_rate))


def smooth(learners: Records, bank: Records, past: Records, coming: Records) -> None:
    """Fill in `coming`, whose days follow those of `past`. The learner arrives with first guesses."""
    learner = learners[0]
    start_filters(bank, learner.first_rate, learner.first_rate**2)
    refit_factors(learner)
    for today in range(len(past)):
        day = past[today]
        if not isnan(day.sales):
            learn_day(learner, bank, day, today % WEEK)
        if (len(past) - 1 - today) % WEEK == 0:
            reweigh(bank)
            refit_factors(learner)
        let_day_pass(learner, bank)
    for ahead in range(len(coming)):
        day, weekday = coming[ahead], (len(past) + ahead) % WEEK
        rate, rate_variance, swing_variance = mixed_rate(bank)
        factor = learner.factors[weekday] * day.season
        day.mean = rate * factor
        day.noise_variance = noise_of(learner, weekday, day.mean)
        day.rate_variance = rate_variance - swing_variance
        day.level_variance = day.rate_variance * factor * factor
        day.swing_variance = swing_variance * factor * factor
        let_day_pass(learner, bank)
