"""Which of a file's rows are the header, the items, or neither."""

import re
from collections import Counter

from ..cycle import Json
from ..cycle.advice import notice
from ..errors import Fault, invalid, printable, too_large
from ..runtime.settings import Settings
from .headers import Names, key_of
from .sheet import HEADER_SEARCH, MAX_COLUMNS, Line, Sheet, check_cells, text_of

TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|summe|gesamt(summe)?|totale|totaal):?(?P<rest>$| .)", re.IGNORECASE)


def split_at_header(sheet: Sheet, names: Names, settings: Settings) -> tuple[Line, list[Line]]:
    if not sheet.lines:
        raise invalid("", "the file is empty; it needs a header row, then one item a row")
    position = max(range(len(sheet.lines[:HEADER_SEARCH])), key=lambda i: names.score(sheet.lines[i]))
    header = sheet.lines[position]
    if not names.score(header):
        raise invalid("", "no header row was found; name the columns id, demand_rate, unit_cost and so on, or map them")
    if len(sheet.lines) - position - 1 > settings.max_items:
        raise too_large("", f"the file has more than {settings.max_items:,} rows; split it", "max_items")
    return header, [line for line in sheet.lines[position + 1 :] if line.cells != header.cells]


def without_totals(lines: list[Line], warnings: list[Json]) -> list[Line]:
    """A row of sums would otherwise be solved as an item. "Total Dairy" may be either, so it only gets a warning."""
    labelled = [(line.number, TOTAL.match(str(next(filter(None, line.cells), "")))) for line in lines]
    sums = [number for number, label in labelled if label and not label["rest"]]
    doubtful = [number for number, label in labelled if label and label["rest"]]
    for numbers, outcome in (
        (sums, "were not read as items"),
        (doubtful, "were read as items; remove any that is a sum"),
    ):
        if numbers:
            listed = printable(", ".join(map(str, numbers)))
            warnings.append(notice("total_row", f"Rows labelled as totals ({listed}) {outcome}."))
    skipped = set(sums)
    return [line for line in lines if line.number not in skipped]


def under_another_header(
    lines: list[Line], faults: dict[int, list[Fault]], header: Line, names: Names
) -> dict[int, list[Fault]]:
    """A second header shows as a row of bad numbers. If its columns differ, the rows below would be misread."""
    keys = [key_of(text_of(cell)) for cell in header.cells]
    for first in sorted(faults):
        if names.score(lines[first]) >= 3 and [key_of(text_of(cell)) for cell in lines[first].cells] != keys:
            message = (
                f"row {lines[first].number} starts a table with other columns; put that table in a file of its own"
            )
            return {index: [Fault(field="", message=message)] for index in range(first, len(lines))}
    return {}


def width_of(header: Line, lines: list[Line], is_text: bool, settings: Settings) -> int:
    """In text, a cell past the last header means a row that has slipped. In a workbook it is a note in the margin."""

    def filled(line: Line) -> int:
        return next(end for end in range(len(line.cells), 0, -1) if line.cells[end - 1] != "")

    width = max(map(filled, [header] if is_text else [header, *lines]))
    if is_text and width < len(header.cells):  # the header ends in unnamed columns, which may hold notes
        width = max([width, *(filled(line) for line in lines if len(line.cells) == len(header.cells))])
    if width > MAX_COLUMNS:
        raise invalid("", f"the file has more than {MAX_COLUMNS:,} columns; remove some")
    check_cells(width * len(lines), settings)
    return width


def broken_rows(header: Line, lines: list[Line], width: int, warnings: list[Json]) -> dict[int, list[Fault]]:
    """In text: rows with a stray quote, or with more cells than the others, whose values have moved."""
    widths = Counter(len(line.cells) for line in lines if not any(line.cells[width:]))
    usual = max(len(header.cells), max(widths, key=widths.__getitem__) if widths.total() > 1 else 0)
    if short := [str(line.number) for line in lines if 1 < len(line.cells) < width and not line.problem]:
        message = f"Rows {printable(', '.join(short))} end early. Their missing cells were read as empty."
        if len(short) < len(lines) < 2 * len(short):
            message += " Check that the longer rows have no stray delimiter, as in an unquoted 12,300."
        warnings.append(notice("short_rows", message))
    faults = {}
    for index, (_, cells, problem) in enumerate(lines):
        if len(cells) > width and (len(cells) > usual or any(cells[width:])):
            problem = f"has {len(cells)} cells under {width} headers; put quotes round a cell that holds the delimiter"
        if problem:
            faults[index] = [Fault(field="", message=problem)]
    return faults
