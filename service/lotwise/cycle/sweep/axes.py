"""The values along an axis, computed on demand so that a long axis takes no memory."""

from math import isnan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotwise_schemas import Axis, Constraints
from lotwise_schemas.items import PUBLISHED_CONSTRAINTS
from lotwise_schemas.sweeps import SWEEPABLE

from ...errors import did_you_mean, invalid
from ..columns import SLOTS
from ..items import Item
from ..table import Column, table_of

DIGITS = 15  # that a float always holds
EXACT_POWERS = 22  # of ten. Scaling by a higher one would itself round


def tidy(values: Column) -> Column:
    """Round, so that steps of 0.1 give 0.3 and not 0.30000000000000004."""
    with np.errstate(all="ignore"):
        places = DIGITS - 1 - np.floor(np.log10(np.abs(values)))
        scale = 10.0**places
        return np.where((places >= 0) & (places <= EXACT_POWERS), np.round(values * scale) / scale, values)


class Line(NamedTuple):
    parameter: str
    size: int
    listed: Column | None = None
    start: float = 0.0
    stop: float = 0.0
    log: bool = False

    def at(self, positions: NDArray[np.int64]) -> Column:
        if self.listed is not None:
            return self.listed[positions]
        steps = max(self.size - 1, 1)
        share, rest = positions / steps, (steps - positions) / steps
        if self.log:
            values = 10.0 ** (np.log10(self.start) * rest + np.log10(self.stop) * share)
        else:
            values = self.start * rest + self.stop * share
        values = np.clip(tidy(values), min(self.start, self.stop), max(self.start, self.stop))
        return np.where(positions == 0, self.start, np.where(positions == steps, self.stop, values))


def path_of(parameter: str) -> str:
    return f"{'constraints' if parameter in Constraints.model_fields else 'parameters'}.{parameter}"


def base_value(item: Item, parameter: str) -> float | None:
    """In the parameter's own unit, however the base gave it. None for a limit or a shortage cost that it lacks."""
    slot = SLOTS[parameter]
    value = item.values.get(parameter) or float(table_of([item]).records[slot.column][0]) * slot.divisor
    if isnan(value):
        return item.value("unit_cost")  # the default selling price
    return None if SWEEPABLE[parameter].problem(value) else value


def check_parameter(item: Item, name: str, field: str) -> None:
    request = item.request
    if name not in SWEEPABLE:
        raise invalid(
            field, f"must be a numeric parameter or constraint; {did_you_mean(name, SWEEPABLE) or 'see /models'}"
        )
    if name in Constraints.model_fields:
        if request.formulation == "published" and name not in PUBLISHED_CONSTRAINTS:
            raise invalid(field, f"{name} cannot be used with the published formulation; use exact")
    elif name not in type(request.parameters).model_fields:
        raise invalid(field, f"{name} is not a parameter of {request.model}; the general model takes it")
    if SLOTS[name].column == "credit_period" and item.deals[0].payments:
        given = "payment_terms" if request.payments is None else "payments"
        raise invalid(field, f"the base's {given} set the credit period; give it credit_period_days instead")


def line_of(item: Item, axis: Axis, field: str) -> Line:
    name = axis.parameter
    check_parameter(item, name, f"{field}.parameter")
    if axis.values:
        return Line(name, len(axis.values), np.array(axis.values))
    if axis.percent_changes:
        base, changes = base_value(item, name), np.array(axis.percent_changes)
        if base is None:
            raise invalid(f"{field}.percent_changes", f"needs a base value: give {name} in the base, or list values")
        return Line(name, len(changes), np.where(changes == 0, base, tidy(base * (100 + changes) / 100)))
    return Line(name, axis.count or 1, None, axis.start or 0.0, axis.stop or 0.0, axis.scale == "log")
