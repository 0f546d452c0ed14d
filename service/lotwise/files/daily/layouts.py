"""Sales as a line for each sale or day, whether the file has them so, or has a column for each date or each item."""

import re
from collections.abc import Sequence

import numpy as np

from ...errors import invalid
from ..sheets import Line, text_of
from .columns import Coded, coded, joined, repeated
from .context import Context
from .dates import TIME_OF_DAY, is_date, written
from .headers import Headed
from .lines import Lines
from .names import LINE_TYPES, key_of
from .sources import Source

BY_DATE, BY_ITEM = "a column for each date", "a column for each item"
TILL_LINES, DAILY_TOTALS = "a line for each sale", "a line for each item and day"
TIME_HEADERS = {"time", "timeofday", "hour", "uhrzeit", "zeit", "heure", "hora", "ora"}
SPELLINGS_OF_MIDNIGHT = 2  # where summer time changes the zone
LEAST_SALES = 0.2  # of the first lines, in a column of types
KEPT_WHEN_WIDE = ("id", "name", "date", "warehouse", "unit", "type")
LEAST_DATE_COLUMNS = 3  # a line of data may hold two dates


def wide_score(line: Line, context: Context) -> int:
    dates = sum(map(is_date, line.cells))
    if dates:
        return dates if dates >= LEAST_DATE_COLUMNS else 0
    ids = {text for cell in line.cells if context.catalogue.named(text := text_of(cell))}
    return len(ids) if len(ids) > 1 and not context.catalogue.named(text_of(line.cells[0])) else 0


def has_times(file: Headed) -> bool:
    """Whether the first lines say when in the day each sale was made."""
    dated = file.positions.get("date")
    if any(key_of(header) in TIME_HEADERS for position, header in enumerate(file.headers) if position != dated):
        return True
    clocks = (re.search(TIME_OF_DAY, text) for text in ([] if dated is None else file.sample(dated)))
    return len({clock[0] for clock in clocks if clock}) > SPELLINGS_OF_MIDNIGHT


def find_dates(file: Headed) -> None:
    """A column that is named for the date may hold a weekday or a time, and a pivot table's has no name."""

    def holds_dates(position: int) -> bool:
        sample = file.sample(position)
        return 2 * sum(map(is_date, sample)) > len(sample)

    named = file.positions.get("date")
    if named is not None and (file.is_mapped("date") or any(map(written, file.sample(named)))):
        return
    others = [at for at, column in enumerate(file.reading.columns) if not column.field and holds_dates(at)]
    others = [at for at in others if key_of(file.headers[at]) not in file.mapped]
    if len(others) == 1:
        file.drop("date")
        file.use(others[0], "date")
        file.reading.columns[others[0]].note = "it is the only column of dates"


def find_types(file: Headed) -> None:
    """A column that calls many lines sales, under whatever header, calls the other lines something else."""

    def holds_types(position: int) -> bool:
        sample = file.sample(position)
        return sum(LINE_TYPES.get(key_of(text)) == "sale" for text in sample) > LEAST_SALES * len(sample)

    if "type" not in file.positions:
        file.guess("type", list(filter(holds_types, file.unused())))


def use_as_quantities(file: Headed, across: str, positions: Sequence[int]) -> None:
    for field in list(file.positions):
        if field not in KEPT_WHEN_WIDE or field == across or file.positions[field] in positions:
            file.drop(field)
    for position in positions:
        file.reading.columns[position].field = "quantity"
        file.reading.columns[position].note = f"its header is the {across}"


def melted(file: Headed, across: str, positions: Sequence[int]) -> Lines:
    """Each cell of these columns becomes a line, with its header as the field `across`."""
    use_as_quantities(file, across, positions)
    kept = file.positions
    grid = file.source.read([*kept.values(), *positions], [kept["date"]] if "date" in kept else [])
    columns = {field: repeated(column, len(positions)) for field, column in zip(kept, grid.columns, strict=False)}
    headers = coded(file.source.header.cells[position] for position in positions)
    if len(headers.values) < len(positions):
        raise invalid("column", f"two columns have the same {across} as their header; remove one")
    columns[across] = Coded(headers.values, np.repeat(headers.codes, len(grid.rows)))
    columns["quantity"] = joined(grid.columns[len(kept) :])
    file.note_unused()
    return Lines(file, np.tile(grid.rows, len(positions)), columns, repeated(grid.problems, len(positions)))


def item_columns(file: Headed) -> list[int]:
    """Those that name no listed item count too, since they show on which days the shop sold."""
    free = [at for at in file.unused() if file.headers[at] and key_of(file.headers[at]) not in ("total", "sum")]
    listed = {at for at, header in enumerate(file.headers) if file.context.catalogue.named(header)}
    listed -= {file.positions["date"]}
    numeric = {at for at in free if all(text[-1].isdigit() for text in file.sample(at))}
    return sorted(listed | numeric) if listed else []


def open_sales(data: bytes | Source, context: Context) -> Headed:
    return Headed("sales", data, context, lambda line: wide_score(line, context))


def sales_lines(file: Headed) -> tuple[Lines, str]:
    """The lines, and the layout if it is a wide one."""
    find_types(file)
    dated = [at for at in file.unused() if is_date(file.source.header.cells[at])]
    if dated and "date" not in file.positions:
        if "id" not in file.positions and 0 not in dated:
            file.use(0, "id")
        file.require(["id"])
        return melted(file, "date", dated), BY_DATE
    find_dates(file)
    file.require(["date"])
    if "id" not in file.positions and (positions := item_columns(file)):
        return melted(file, "id", positions), BY_ITEM
    file.find_ids()
    items = file.context.catalogue.items
    if "id" not in file.positions and "quantity" in file.positions and len(items) == 1 and not file.unused():
        lines = Lines.of(file, ["date"])
        lines.columns["id"] = Coded([items[0].id], np.zeros(len(lines), np.int32))
        return lines, ""
    file.require(["id"])
    if "quantity" in file.positions:
        file.drop("value")
    return Lines.of(file, ["date"]), ""
