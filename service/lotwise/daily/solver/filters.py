"""A bank of Kalman filters for the level of demand, each with its own idea of how fast things change.

A filter's state has a level that wanders, a swing that fades within days, as with the weather, and a slope that fades
within months. The forecast mixes the filters by how well each has lately foreseen the next day.
"""

from itertools import product
from math import exp, log

import numpy as np

from ...runtime.jit import jit
from .records import REAL, Record, Records

SWING_MEMORY = 0.8  # from one day to the next
SLOPE_MEMORY = 0.99
EVIDENCE_MEMORY = 0.997

# Standard deviations as shares of the level, each with its prior weight.
LEVEL_STEPS = ((0.002, 3.0), (0.008, 3.0), (0.02, 2.0), (0.05, 0.3))  # a day
SWINGS = ((0.0, 1.0), (0.09, 1.0), (0.2, 0.5))
SLOPES = ((0.0, 1.0), (0.003, 0.15))  # a day

# Variances and covariances are named after the two parts that they join.
STATE = (
    "level",
    "swing",
    "slope",
    "level_level",
    "level_swing",
    "level_slope",
    "swing_swing",
    "swing_slope",
    "slope_slope",
)
FILTER = np.dtype(
    [(name, REAL) for name in (*STATE, "level_news", "swing_news", "slope_news", "log_prior", "evidence", "weight")],
    align=True,
)


def filter_bank() -> Records:
    settings = list(product(LEVEL_STEPS, SWINGS, SLOPES))
    bank = np.zeros(len(settings), FILTER)
    for one, ((step, step_prior), (swing, swing_prior), (slope, slope_prior)) in zip(bank, settings, strict=True):
        one["level_news"] = step**2
        one["swing_news"] = swing**2 * (1 - SWING_MEMORY**2)
        one["slope_news"] = slope**2 * (1 - SLOPE_MEMORY**2)
        one["log_prior"] = log(step_prior * swing_prior * slope_prior)
    return bank


@jit
def start_filters(bank: Records, level: float, variance: float) -> None:
    for one in bank:
        one.level, one.level_level = level, variance
        one.swing_swing = level * level * one.swing_news / (1 - SWING_MEMORY**2)
        one.slope_slope = level * level * one.slope_news / (1 - SLOPE_MEMORY**2)
    reweigh(bank)


@jit
def reweigh(bank: Records) -> None:
    best = -np.inf
    for one in bank:
        best = max(best, one.log_prior + one.evidence)
    in_all = 0.0
    for one in bank:
        one.weight = exp(one.log_prior + one.evidence - best)
        in_all += one.weight
    for one in bank:
        one.weight /= in_all


@jit
def step_filters(bank: Records, scale: float) -> None:
    """Let a day pass. `scale` is the level that the filters' shares refer to."""
    squared = scale * scale
    for one in bank:
        one.level = max(one.level + one.slope, 0.0)
        one.swing *= SWING_MEMORY
        one.slope *= SLOPE_MEMORY
        one.level_level += 2 * one.level_slope + one.slope_slope + one.level_news * squared
        one.level_swing = SWING_MEMORY * (one.level_swing + one.swing_slope)
        one.level_slope = SLOPE_MEMORY * (one.level_slope + one.slope_slope)
        one.swing_swing = SWING_MEMORY**2 * one.swing_swing + one.swing_news * squared
        one.swing_slope *= SWING_MEMORY * SLOPE_MEMORY
        one.slope_slope = SLOPE_MEMORY**2 * one.slope_slope + one.slope_news * squared


@jit
def own_variance(one: Record) -> float:
    return max(one.level_level + 2 * one.level_swing + one.swing_swing, 0.0)


@jit
def mixed_rate(bank: Records) -> tuple[float, float, float]:
    """The rate of demand that the bank expects, its variance, and the part of that variance that is swing."""
    rate = square = swing = 0.0
    for one in bank:
        own = max(one.level + one.swing, 0.0)
        rate += one.weight * own
        square += one.weight * (own * own + own_variance(one))
        swing += one.weight * one.swing_swing
    variance = max(square - rate * rate, 0.0)
    return rate, variance, min(swing, variance)


@jit
def update_filters(bank: Records, seen: float, noise: float, information: float) -> None:
    """Learn from one day's rate. `information` is 1 for a day that was seen in full, and less for a sold-out one."""
    for one in bank:
        precision = 1 / (own_variance(one) + noise)
        error = seen - one.level - one.swing
        misfit = error * error * precision - information * log(precision * noise)
        one.evidence = EVIDENCE_MEMORY * one.evidence - misfit / 2
        level, swing = one.level_level + one.level_swing, one.level_swing + one.swing_swing
        slope = one.level_slope + one.swing_slope
        one.level += level * precision * error
        one.swing += swing * precision * error
        one.slope += slope * precision * error
        learnt = information * precision
        one.level_level -= level * level * learnt
        one.level_swing -= level * swing * learnt
        one.level_slope -= level * slope * learnt
        one.swing_swing -= swing * swing * learnt
        one.swing_slope -= swing * slope * learnt
        one.slope_slope -= slope * slope * learnt


@jit
def doubt_level(bank: Records, jump: float) -> None:
    """The level may have jumped by about this much."""
    for one in bank:
        one.level_level += jump * jump
