"""From a screened history to the moments of the coming days, by the compiled smoother."""

from functools import cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from ...errors import invalid
from ..dates import WEEK
from ..solver import kernel
from ..solver.distributions import Moments
from ..solver.filters import SWING_MEMORY, filter_bank
from ..solver.records import Floats, Records
from ..solver.smoothing import COMING_DAY, LEARNER, PAST_DAY
from .history import History
from .season import YEAR

FIRST_SALES = 10  # the level starts from the days up to this many with a sale
PRIOR_DAYS = 8.0  # how many days the first guess of the noise is worth
PRIOR_VARIATION, VARIATION_PRIOR_DAYS = 0.3, 2.0  # what a shop's day usually varies by, for very short histories
LEAST_VARIATION = 0.01
FIRST_WEEKS, FIRST_WEEKS_WORTH = 8, 0.25  # the weekdays start from these weeks, which the pass then sees again
WILDEST = 5.0  # times the 90th percentile of the days with a sale: first guesses count no day as more
KNEE = 2.0  # times a usual day with a sale, for an item that seldom has one

fresh_bank = cache(filter_bank)


def first_guesses(past: Records, whole_units: bool) -> Records:
    days = np.flatnonzero(~np.isnan(past["sales"]))
    rates = past["sales"][days] / past["season"][days]
    selling = np.flatnonzero(rates)
    rates = np.minimum(rates, WILDEST * np.sort(rates[selling])[(len(selling) - 1) * 9 // 10])
    usual = rates.mean()
    first = rates[: selling[min(FIRST_SALES, len(selling)) - 1] + 1].mean() if len(selling) > FIRST_SALES else usual

    # Days that are a week apart differ by noise alone.
    lag = WEEK if len(rates) > 2 * WEEK else 1
    steps = rates[lag:] - rates[:-lag]
    prior = (PRIOR_VARIATION * usual) ** 2 + whole_units * usual
    variance = (steps @ steps / 2 + VARIATION_PRIOR_DAYS * prior) / (len(steps) + VARIATION_PRIOR_DAYS)

    idle_share = 1 - len(selling) / len(rates)
    knee = KNEE * idle_share * usual / (1 - idle_share)

    learner = np.zeros(1, LEARNER)
    learner["usual_rate"], learner["first_rate"], learner["whole_units"] = usual, first, whole_units
    learner["knee"], learner["dispersion_days"] = knee, PRIOR_DAYS
    learner["dispersion"] = variance / (usual * sqrt(usual + knee))
    learner["least_dispersion"] = (LEAST_VARIATION * usual) ** 2 / (usual * sqrt(usual + knee))
    learner["factors"] = 1.0
    early = slice(FIRST_WEEKS * WEEK)
    seen = np.bincount(days[early] % WEEK, minlength=WEEK)
    learner["sold"] = FIRST_WEEKS_WORTH * np.bincount(days[early] % WEEK, rates[early], WEEK)
    learner["expected"] = FIRST_WEEKS_WORTH * seen * rates[early].mean()
    learner["sampling"] = FIRST_WEEKS_WORTH**2 * seen * variance
    return learner


class Outliers(NamedTuple):
    last_days: int  # in a row, at the end of the history
    last_share: float  # of the last day's sales, which was clipped
    days: int  # of the last year, with far more sales than expected
    share: float  # of that year's sales, which was clipped from those days


def outliers_in(past: Records) -> Outliers:
    known = ~np.isnan(past["sales"][-YEAR:])
    sales, clipped = past["sales"][-YEAR:][known], past["clipped"][-YEAR:][known]
    if not clipped.any():
        return Outliers(0, 0.0, 0, 0.0)
    excess, sold = clipped[clipped > 0], float(sales.sum())
    return Outliers(
        last_days=int(np.argmin(clipped[::-1] != 0)),
        last_share=float(clipped[-1] / sales[-1]) if sales[-1] else 0.0,
        days=len(excess),
        share=float(excess.sum()) / sold if sold else 0.0,
    )


def learn(history: History, season: Floats, days: int, whole_units: bool) -> tuple[Moments, Outliers]:
    """The `days` that follow the history, which has at least one sale."""
    length = len(history.sales)
    factors = season[np.arange(-length, days) % YEAR]
    past, coming = np.zeros(length, PAST_DAY), np.empty(days, COMING_DAY)
    past["sales"], past["sold_out"] = np.where(history.known, history.sales, np.nan), history.sold_out
    past["season"], coming["season"] = factors[:length], factors[length:]
    kernel.load().smooth(first_guesses(past, whole_units), fresh_bank().copy(), past, coming)
    if not np.isfinite(coming.view(float)).all():
        raise invalid(
            "sales.quantities", "range too widely to forecast from; check them for a slip or a change of unit"
        )

    # A level that wanders keeps all of yesterday's error, and adds its own.
    wander = np.maximum.accumulate(np.maximum(coming["rate_variance"], np.finfo(float).tiny))
    memory = np.sqrt(np.concatenate([wander[:1], wander[:-1]]) / wander)
    variances = coming["noise_variance"], coming["level_variance"], coming["swing_variance"]
    return Moments(coming["mean"], *variances, memory, SWING_MEMORY), outliers_in(past)
