"""The distribution of each coming day's demand, in the form that draws.py takes.

Small counts are Poisson or negative binomial. Anything else is the cube of a normal number that is cut off at 0, with
the right mean and variance. That is close to a gamma distribution (Wilson and Hilferty 1931), and where the spread is
wider than the mean it has days with no demand at all.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from .draws import DRAW
from .records import Floats, Records

LARGEST_COUNTED_MEAN = 12.0  # above it, whole units are too fine to matter
LEAST_COUNTED_DISPERSION = 0.6  # variance over mean. Demand that is steadier than this is not Poisson
TAIL_SDS, MOST_STEPS = 9.0, 255
STEADY = 1e-4  # a coefficient of variation that counts as none
NO_STEPS = np.zeros((0, 1))


class Moments(NamedTuple):
    """Demand by day. Its variance is the sum of the three parts that draws.py describes."""

    mean: Floats
    noise_variance: Floats
    level_variance: Floats
    swing_variance: Floats
    level_memory: Floats
    swing_memory: float = 0.0

    @property
    def by_day(self) -> tuple[Floats, Floats, Floats, Floats]:
        return self.mean, self.noise_variance, self.level_variance, self.swing_variance

    def from_day(self, first: int) -> "Moments":
        mean, noise, level, swing = (values[first:] for values in self.by_day)
        return Moments(mean, noise, level, swing, self.level_memory[first:], self.swing_memory)

    @property
    def variance(self) -> Floats:
        return self.noise_variance + self.level_variance + self.swing_variance


def independent_days(mean: Floats, variance: Floats) -> Moments:
    return Moments(mean, variance, np.zeros_like(mean), np.zeros_like(mean), np.zeros_like(mean))


class Distributions(NamedTuple):
    moments: Moments
    days: Records  # of DRAW
    steps: Floats

    @property
    def expected(self) -> Floats:
        """Close enough to steer by. Bookings lift the true mean a little more."""
        expected: Floats = np.maximum(self.moments.mean, self.days["at_least"])
        return expected

    def quantile(self, share: float, count: int) -> Floats:
        """Of each of the first `count` days."""
        days, normal = self.days[:count], ndtri(share)
        demand = days["scale"] * np.maximum(days["offset"] + normal, 0.0) ** 3
        if len(self.steps):
            demand = np.where(days["steps"] >= 0, (self.steps[days["steps"]] < normal).sum(axis=1), demand)
        return np.maximum(demand, days["at_least"])  # type: ignore[no-any-return]


class CubeTable(NamedTuple):
    """max(offset + z, 0)³ at many offsets."""

    log_variation: Floats  # the logarithm of its coefficient of variation, rising
    offset: Floats


def cube_moment(offset: Floats, power: int) -> Floats:
    """The mean of max(offset + z, 0) to this power, by the recurrence of the truncated normal's moments."""
    lower = ndtr(offset)
    moment: Floats = offset * lower + np.exp(-offset * offset / 2) / np.sqrt(2 * np.pi)
    for k in range(2, power + 1):
        lower, moment = moment, offset * moment + (k - 1) * lower
    return moment


@cache
def cube_table() -> CubeTable:
    offset = np.sinh(np.linspace(np.arcsinh(4 / STEADY), np.arcsinh(-3.0), 4000))
    variation = np.sqrt(cube_moment(offset, 6) / cube_moment(offset, 3) ** 2 - 1)
    return CubeTable(np.log(variation), offset)


def as_steps(probabilities: Floats) -> Floats:
    """For each row, the normal numbers at which demand steps up by one."""
    rows, counts = probabilities.shape
    below = np.cumsum(probabilities, axis=1)
    steps = np.full((rows, 2 ** max(counts - 1, 1).bit_length() - 1), np.inf)
    steps[:, : counts - 1] = ndtri(below[:, :-1] / below[:, -1:])
    return steps


def count_probabilities(mean: Floats, variance: Floats, counts: int) -> Floats:
    """Up to a factor for each row. One recurrence gives the Poisson and the negative binomial (Katz 1965)."""
    thinning = (mean / np.maximum(variance, mean))[:, None]
    so_far = np.arange(counts - 1)
    ratios = (mean[:, None] * thinning + (1 - thinning) * so_far) / (so_far + 1)
    return np.hstack([np.ones((len(mean), 1)), np.cumprod(ratios, axis=1)])


def counts_needed(mean: Floats, variance: Floats) -> int:
    """How many counts hold all but a negligible tail, or 0 if this demand is not small counts."""
    if mean.max() > LARGEST_COUNTED_MEAN or variance.sum() < LEAST_COUNTED_DISPERSION * mean.sum():
        return 0
    longest_tail = np.maximum(np.sqrt(variance), variance / mean)
    counts = int((mean + TAIL_SDS * longest_tail).max()) + 2
    return counts if counts <= MOST_STEPS else 0


def with_parts(moments: Moments, booked: Floats) -> Records:
    days = np.zeros(len(booked), DRAW)
    variance = np.maximum(moments.variance, np.finfo(float).tiny)
    days["at_least"], days["steps"] = booked, -1
    days["level_part"] = np.sqrt(moments.level_variance / variance)
    days["swing_part"] = np.sqrt(moments.swing_variance / variance)
    days["noise_part"] = np.sqrt(moments.noise_variance / variance)
    days["level_memory"], days["swing_memory"] = moments.level_memory, moments.swing_memory
    return days


def from_moments(moments: Moments, booked: Floats, whole_units: bool) -> Distributions:
    days, all_variances = with_parts(moments, booked), moments.variance
    varies = (moments.mean > 0) & (all_variances > (STEADY * moments.mean) ** 2)
    days["at_least"] = np.maximum(booked, np.where(varies, 0.0, moments.mean))
    mean, variance = moments.mean[varies], all_variances[varies]
    if not len(mean):
        return Distributions(moments, days, NO_STEPS)
    if whole_units and (counts := counts_needed(mean, variance)):
        kinds, days["steps"][varies] = np.unique(mean + 1j * variance, return_inverse=True)
        return Distributions(moments, days, as_steps(count_probabilities(kinds.real, kinds.imag, counts)))
    offset = np.interp(np.log(np.sqrt(variance) / mean), *cube_table())
    days["offset"][varies], days["scale"][varies] = offset, mean / cube_moment(offset, 3)
    return Distributions(moments, days, NO_STEPS)


def from_probabilities(probabilities: Floats, moments: Moments, booked: Floats) -> Distributions:
    """The same chances of 0, 1, 2… units on each day that has a mean above 0."""
    days = with_parts(moments, booked)
    days["steps"][moments.mean > 0] = 0
    return Distributions(moments, days, as_steps(probabilities[None, :]))
