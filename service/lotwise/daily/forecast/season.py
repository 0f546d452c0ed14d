"""The yearly season, where two years of sales show one.

Each year's sales are divided by the weekday and the trend, and smoothed. The season is the years' mean, kept as far as
one year foretells another.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from ..dates import WEEK
from ..solver.records import Floats
from .history import History

YEAR = 365
FEWEST_DAYS = 2 * YEAR - 30
WIDTHS = (7, 15, 31)  # days. Each is applied twice, which weighs the middle of the window most
LEAST_EVIDENCE = 2.5  # the years' correlation, in standard errors
LOWEST_FACTOR = 0.02
FLAT = np.ones(YEAR)


class Fit(NamedTuple):
    gain: float  # the share of the days' variance that it explains
    factors: Floats


def plain_sales(history: History, years: int) -> Floats:
    """What each day would have sold with no season: its weekday's mean, times the trend. 0 where it is not known."""
    known, days = history.known, np.arange(len(history.sales))
    sales, weekdays = np.where(known, history.sales, 0.0), days % WEEK
    by_weekday = np.bincount(weekdays, sales, WEEK) / np.maximum(np.bincount(weekdays, known, WEEK), 1)
    plain = by_weekday[weekdays] * known
    yearly = by_year(sales, years).sum(axis=1) / np.maximum(by_year(plain, years).sum(axis=1), 1e-300)
    middles = len(days) - YEAR * (np.arange(years, 0, -1) - 0.5)
    slope, intercept = np.polyfit(middles, np.log(np.maximum(yearly, LOWEST_FACTOR)), 1)
    trended: Floats = plain * np.exp(intercept + slope * days)
    return trended


def by_year(values: Floats, years: int) -> Floats:
    """A row for each year, counted back from the last day. Days before the first are 0."""
    recent = values[-years * YEAR :]
    return np.concatenate([np.zeros(years * YEAR - len(recent)), recent]).reshape(years, YEAR)


def smoothed(values: Floats, width: int) -> Floats:
    return uniform_filter1d(uniform_filter1d(values, width, mode="wrap"), width, mode="wrap")


def ratio(sales: Floats, plain: Floats) -> Floats:
    """1 where nothing is known."""
    faint = 1e-6 * plain.max()
    ratios: Floats = (np.maximum(sales, 0.0) + faint) / (np.maximum(plain, 0.0) + faint)
    return ratios


def fit_at(width: int, sales: Floats, plain: Floats) -> Fit:
    """Foretell each year from the others, to see how much of the pattern repeats."""
    years = len(sales)
    near_sales, near_plain = smoothed(sales, width), smoothed(plain, width)
    all_sales, all_plain = near_sales.sum(axis=0), near_plain.sum(axis=0)
    foretold = ratio(all_sales - near_sales, all_plain - near_plain) - 1
    excess = ratio(near_sales, near_plain) - 1
    agreement, strength = (plain * foretold * excess).sum(), (plain * foretold**2).sum()
    if agreement <= 0:
        return Fit(0.0, FLAT)
    correlation = agreement / np.sqrt(strength * (plain * excess**2).sum())
    independent_stretches = (years - 1) * YEAR / max(2 * width, 30)
    if np.arctanh(min(correlation, 0.999)) * np.sqrt(independent_stretches - 1) < LEAST_EVIDENCE:
        return Fit(0.0, FLAT)
    repeats = min(agreement / strength, 1.0)
    kept = years * repeats / (years - 1 + repeats)  # the mean of all years is surer than that of the others
    gain = float((foretold * (sales - plain)).sum()) ** 2 / strength
    return Fit(gain, np.maximum(1 + kept * (ratio(all_sales, all_plain) - 1), LOWEST_FACTOR))


def season_of(history: History) -> Floats:
    """A factor for each of the 365 days from the history's end on."""
    known = np.flatnonzero(history.known)
    if not len(known) or history.end - history.first - known[0] < FEWEST_DAYS or not np.nansum(history.sales):
        return FLAT
    years = (len(history.sales) - known[0] + 2 * YEAR - FEWEST_DAYS) // YEAR
    sales = by_year(np.where(history.known, history.sales, 0.0), years)
    plain = by_year(plain_sales(history, years), years)
    if not plain.any():
        return FLAT
    return max((fit_at(width, sales, plain) for width in WIDTHS), key=lambda fit: fit.gain).factors
