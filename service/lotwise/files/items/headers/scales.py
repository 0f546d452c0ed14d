"""How to bring a number from the unit that a header or cell states into its field's own."""

from typing import NamedTuple

from lotwise_schemas.base import DAYS_PER_YEAR

from ....terms.units import is_unit, ratio
from ..fields import Field
from .stated import LETTERS, Period, Stated

# The days in a field's own period, by how its declared unit reads.
LENGTHS_OF_TIME = {"days": 1.0, "years": DAYS_PER_YEAR}
RATES = {"per year": DAYS_PER_YEAR, "per day": 1.0}
NOT_IN_PROPORTION = {"daily_sd"}  # a week's spread is not seven times a day's
THE_PURCHASE_UNIT = ("purchase unit", "order unit", "purchase uom", "order uom")


class Inconvertible(Exception):
    """Its text says what the header or cell speaks of."""


class Scale(NamedTuple):
    period: Period | None = None
    time_factor: float = 1.0
    size_factor: float = 1.0  # for a column in thousands
    per: float = 1.0  # a price is for this many of the unit
    unit: str = ""  # of the goods; what it comes to may differ from row to row
    is_complete: bool = True  # nothing was stated that the field has no use for


def is_length_of_time(field: Field) -> bool:
    return field.unit in LENGTHS_OF_TIME


def is_about_time(field: Field) -> bool:
    return is_length_of_time(field) or any(phrase in field.unit for phrase in RATES)


def time_factor(period: Period, field: Field) -> float | None:
    """None if the field has nothing to do with time."""
    if is_length_of_time(field):
        return period.days / LENGTHS_OF_TIME[field.unit]
    for phrase, own_days in RATES.items():
        if phrase not in field.unit:
            continue
        if period.days != own_days and (field.name in NOT_IN_PROPORTION or not field.unit.endswith(phrase)):
            raise Inconvertible(f"a {period.name}")
        return own_days / period.days
    return None


def scale_of(stated: Stated, field: Field) -> Scale:
    periods, unit = stated.periods, stated.unit
    if is_length_of_time(field) and unit in LETTERS:
        periods, unit = (*periods, LETTERS[unit]), ""
    factors = {factor: period for period in periods if (factor := time_factor(period, field))}
    if len(factors) > 1:
        raise Inconvertible(" and ".join(f"a {period.name}" for period in factors.values()))
    factor, period = factors.popitem() if factors else (1.0, None)
    is_of_goods = field.is_price or field.is_quantity
    is_sized = field.is_money or field.is_quantity
    is_complete = (
        (period is not None or not periods)
        and (is_sized or stated.scale == 1)
        and (field.is_price or stated.per == 1)
        and (field.is_money or not stated.currency)
        and (not unit or (is_of_goods and (is_unit(unit) or unit in THE_PURCHASE_UNIT)))
    )
    size, per = stated.scale if is_sized else 1.0, stated.per if field.is_price else 1.0
    return Scale(period, factor, size, per, unit, is_complete)


def described(scale: Scale, field: Field) -> str:
    """The conversion in words, or "" if there is none."""
    steps = []
    if scale.period and scale.time_factor != 1:
        name = scale.period.name
        stated = f"in {name.removesuffix('s')}s" if is_length_of_time(field) else f"per {name}"
        steps.append(f"{stated}, so multiplied by {scale.time_factor:.4g} to give {field.unit}")
    if scale.size_factor != 1:
        steps.append(f"multiplied by {scale.size_factor:,.0f}")
    if scale.per != 1:
        steps.append(f"the price of {scale.per:g}, so divided by {scale.per:g}")
    if scale.unit and scale.is_complete and ratio(scale.unit, "each") != 1:
        steps.append(f"{'per' if field.is_price else 'in'} {scale.unit}, so converted to each row's stock unit")
    return "; ".join(steps)
