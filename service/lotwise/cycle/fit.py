"""/fit/deterioration: the Weibull curve 1 − exp(−α(t − γ)^β) through observed losses."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.special import fdtrc

from lotwise_schemas import FitRequest, Notice
from lotwise_schemas.base import DAYS_PER_YEAR
from lotwise_schemas.sweeps import SWEEPABLE

from ..errors import invalid
from ..runtime.settings import Settings
from ..wire import Json
from ..wire.validation import check_length, member, validate

Array = NDArray[np.float64]
SHAPES = SWEEPABLE["deterioration_shape"]
LONGEST_DELAY = SWEEPABLE["deterioration_delay"].high
LARGEST_SCALE = SWEEPABLE["deterioration_scale"].high

PARAMETERS = 3  # the scale, the shape and the delay
SIGNIFICANCE = 0.05  # of the F-test for a delay
DELAY_GUESSES = (0.2, 0.6, 0.9)  # shares of the first age with a loss. The squares can have several minima in the delay
VISIBLE_LOSS = 0.005  # a curve that predicts this much where none was seen needs a delay
POOR_FIT = 0.03  # the root mean square of the misses
CLEAR_FALL = 0.75  # a later loss below this share of the one before is more than sampling noise
SIX_HOURS = 0.25 / DAYS_PER_YEAR

# What arithmetic can tell apart.
TINY = 1e-300  # stands for 0 in a logarithm or a divisor
SAME = 1e-9  # ages that agree this closely are one age, and a slope below this is level
TOLERANCE = 1e-13  # of the search, and of a curve that passes through every point
NO_LOSS, NO_AGE_DAYS = 1e-12, 1e-6  # less than these counts as 0
ROUNDED_AWAY = 1e-12  # of the losses' own squares: what is left of the misses below this is no evidence
ALL_LOST = 50  # ln Θ, long past the point where 1 − exp(−Θ) is 1, and well before Θ overflows
LEAST_LOG_SCALE = -600  # below about −700, the scale would underflow to 0


class Curve(NamedTuple):
    log_scale: float
    shape: float
    delay: float

    def lost(self, ages: Array) -> Array:
        log_decay = self.log_scale + self.shape * np.log(np.maximum(ages - self.delay, TINY))
        return np.where(ages > self.delay, -np.expm1(-np.exp(np.minimum(log_decay, ALL_LOST))), 0.0)

    def squares(self, ages: Array, lost: Array) -> float:
        return float(np.sum((self.lost(ages) - lost) ** 2))


def straight_line(ages: Array, lost: Array, delay: float) -> Curve:
    """ln Θ is a straight line in ln(t − γ). Losses at one age alone give a constant rate."""
    seen = lost > 0
    x, y = np.log(ages[seen] - delay), np.log(-np.log1p(-lost[seen]))
    if np.ptp(x) < SAME:
        return Curve(float(np.log(-np.log1p(-lost[seen].mean())) - x[0]), 1.0, delay)
    slope = float(np.sum((x - x.mean()) * (y - y.mean())) / np.sum((x - x.mean()) ** 2))
    if slope <= SAME:
        raise invalid("observations", "fraction_lost must rise with age: give the share lost in all by each age")
    shape = min(max(slope, SHAPES.low), SHAPES.high)
    return Curve(float(y.mean() - shape * x.mean()), shape, delay)


def fitted(ages: Array, lost: Array, delay: float, latest_delay: float | None = None) -> Curve:
    """Least squares on the fractions. The delay is free up to `latest_delay`, or else fixed."""
    start, oldest = straight_line(ages, lost, delay), float(ages.max())
    at_one_age = np.ptp(ages[lost > 0]) < SAME * oldest
    if at_one_age or start.squares(ages, lost) <= TOLERANCE**2 * np.sum(lost**2):
        return start

    def curve(x: Array) -> Curve:
        """x holds ln Θ at the oldest age, which is far better scaled than α."""
        at = float(x[2] * latest_delay) if latest_delay else delay
        return Curve(float(x[0] - x[1] * np.log(oldest - at)), float(x[1]), at)

    guess = [start.log_scale + start.shape * np.log(oldest - delay), start.shape]
    lowest, highest = [-np.inf, SHAPES.low], [np.inf, SHAPES.high]
    if latest_delay:
        guess, lowest, highest = [*guess, delay / latest_delay], [*lowest, 0.0], [*highest, 1.0]

    def misses(x: Array) -> Array:
        return (curve(x).lost(ages) - lost) / float(lost.max())

    found = least_squares(misses, guess, bounds=(lowest, highest), xtol=TOLERANCE, ftol=TOLERANCE, gtol=TOLERANCE)
    return curve(found.x)


def fits_better(delayed: Curve, plain: Curve, ages: Array, lost: Array) -> bool:
    """Whether the delay takes more off the squares than one more parameter would by chance: an F-test."""
    without, spare = plain.squares(ages, lost), len(ages) - PARAMETERS
    remaining = max(delayed.squares(ages, lost), ROUNDED_AWAY * float(np.sum(lost**2)), TINY)
    return bool(without > remaining and fdtrc(1, spare, (without / remaining - 1) * spare) < SIGNIFICANCE)


def best_curve(ages: Array, lost: Array) -> Curve:
    """A delay needs evidence: an F-test on four or more ages or, with fewer losses, an age seen with none."""
    plain = fitted(ages, lost, 0.0)
    first_loss = float(ages[lost > 0].min())
    latest = min(first_loss * (1 - SAME), LONGEST_DELAY)
    if len(set(ages)) > PARAMETERS and len(set(ages[lost > 0])) >= PARAMETERS:
        tries = (fitted(ages, lost, share * latest, latest) for share in DELAY_GUESSES)
        delayed = min(tries, key=lambda curve: curve.squares(ages, lost))
        return delayed if fits_better(delayed, plain, ages, lost) else plain
    intact = ages[ages < latest]
    if len(intact) and plain.lost(intact).max() > VISIBLE_LOSS:
        return fitted(ages, lost, float(intact.max()))
    return plain


def falls_with_age(ages: Array, lost: Array) -> bool:
    """The least loss at each age is held against the largest at the next."""
    in_order = lost[np.lexsort((-lost, ages))]
    falls = in_order[1:] < CLEAR_FALL * in_order[:-1] - VISIBLE_LOSS
    return bool(np.any(falls & (np.diff(np.sort(ages)) > 0)))


def warnings_about(ages: Array, lost: Array, error: float) -> Iterator[Notice]:
    if len(set(ages[lost > 0])) == 1:
        message = "Losses at one age give a constant rate. Add an age to fit the shape."
        yield Notice(code="constant_rate", message=message)
    if falls_with_age(ages, lost):
        yield Notice(code="not_cumulative", message="fraction_lost falls with age. It should be the share lost in all.")
    if lost.any() and ages.max() < SIX_HOURS:
        yield Notice(code="suspect_unit", message="Every age is under six hours. age_days is in days, not years.")
    if error > POOR_FIT:
        yield Notice(code="poor_fit", message=f"The curve misses the observed fractions by {error:.3f} on average.")


def fit_body(body: Any, settings: Settings) -> Json:
    check_length(member(body, "observations"), "observations", settings, "max_observations")
    observations = validate(FitRequest, body).observations
    for index, seen in enumerate(observations):
        if seen.age_days < NO_AGE_DAYS and seen.fraction_lost > 0:
            raise invalid(f"observations.{index}.age_days", "must be above 0: goods that arrive spoiled are no decay")
    ages = np.array([seen.age_days for seen in observations]) / DAYS_PER_YEAR
    lost = np.array([seen.fraction_lost if seen.fraction_lost >= NO_LOSS else 0.0 for seen in observations])
    curve = best_curve(ages, lost) if lost.any() else Curve(-np.inf, 1.0, 0.0)
    if curve.log_scale > np.log(LARGEST_SCALE) or -np.inf < curve.log_scale < LEAST_LOG_SCALE:
        raise invalid("observations", "the losses jump too abruptly for a Weibull curve; use shelf_life_days instead")
    error = (curve.squares(ages, lost) / len(ages)) ** 0.5
    return {
        "deterioration_scale": float(np.exp(curve.log_scale)),
        "deterioration_shape": curve.shape,
        "deterioration_delay": curve.delay,
        "rms_error": error,
        "warnings": [warning.model_dump() for warning in warnings_about(ages, lost, error)],
    }
