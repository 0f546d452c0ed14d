"""The values that a caller sets for every row that gives none."""

from ....errors import invalid
from ...options import Options
from ...sheets.numbers import Notation
from ..fields import FieldSet
from ..headers.column import Column
from ..headers.vocabulary import field_named
from .values import Reading, read_cell


def read_default(name: str, text: str, fields: FieldSet, decimal: str) -> Reading:
    """A point is a decimal point, whatever the file uses, unless the caller has said that the mark is a comma."""
    field = fields.fields[name]
    notation = Notation("", False) if "," in text or decimal == "comma" else Notation(".", True)
    reading = read_cell(text, Column(0, name, [text], name), field, notation)
    if reading.problem:
        fix = "; write it plainly, such as 1200.5"
        raise invalid(
            "set", f"{name}: " + (reading.problem.partition(";")[0] + fix if field.number else reading.problem)
        )
    if field.number and isinstance(reading.value, float) and (problem := field.number.problem(reading.value)):
        raise invalid("set", f"{name} {problem}")
    return reading


def read_defaults(options: Options, fields: FieldSet) -> dict[str, Reading]:
    given = {field_named(name, "set", fields): text for name, text in options.defaults.items()}
    if "payment_terms" in given:
        given["payment_terms"] = options.terms_of(given["payment_terms"])
    readings = {name: read_default(name, text, fields, options.decimal) for name, text in given.items()}
    return {name: reading for name, reading in readings.items() if reading.value is not None}
