"""Find the table in a sheet: its header, its rows, and the lines that are neither."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from lotwise_schemas import Notice

from ...errors import invalid, printable, too_large
from .cells import HEADER_SEARCH, MAX_COLUMNS, Cell, Line, Score, Sheet, check_cells, text_of

TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|summe|gesamt(summe)?|totale|totaal):?(?P<rest>$| .)", re.IGNORECASE)
FENCE = ("```", "~~~")
RULER = re.compile(r"[-=+:| ]*(?:---|===|:-|-:)[-=+:| ]*")  # under the header of a Markdown table or a SQL report
PLAIN_NUMBER = re.compile(r"[0-9.]+")
MOST_LISTED = 50  # rows in one note
NO_ROWS = "the file has a header and no rows under it"
JOINED_LINES = (
    "the file is one line, so it has no rows; its line breaks may have been stripped. "
    "With curl, send it with --data-binary, not -d"
)


class Table(NamedTuple):
    header: Line  # as wide as the table
    lines: list[Line]  # under the header; a line that has slipped has its `problem`
    delimiter: str  # "" for a workbook
    warnings: list[Notice]
    titles: Sequence[Line] = ()  # the lines above the header

    def columns(self) -> list[Sequence[Cell]]:
        """A short line is filled up with empty cells."""
        width = len(self.header.cells)
        blank: list[Cell] = [""] * width
        rows = (line.cells if len(line.cells) == width else (line.cells + blank)[:width] for line in self.lines)
        return list(zip(*rows, strict=True)) or [()] * width


def listed(lines: Sequence[Line]) -> str:
    return printable(", ".join(str(line.number) for line in lines[:MOST_LISTED]))


def first_text(line: Line) -> str:
    for cell in line.cells:
        if cell != "":
            return cell if isinstance(cell, str) else ""
    return ""


def without_markup(lines: list[Line], warnings: list[Notice]) -> list[Line]:
    """Without rulers, and without a Markdown fence and the prose that follows it."""
    kept: list[Line] = []
    skipped: list[Line] = []
    for position, line in enumerate(lines):
        first = first_text(line)
        if first.startswith(FENCE):
            skipped += lines[position:]
            break
        is_ruler = first.startswith(("-", "=", "+", ":")) and RULER.fullmatch("|".join(map(text_of, line.cells)))
        (skipped if is_ruler else kept).append(line)
    if skipped:
        message = f"Rows that are markup or stand outside its fence ({listed(skipped)}) were skipped."
        warnings.append(Notice(code="skipped_rows", message=message))
    return kept


def without_totals(lines: list[Line], warnings: list[Notice]) -> list[Line]:
    """A row of sums would otherwise be read as data. "Total Dairy" may be either, so it only gets a warning."""
    labelled = [(line, label) for line in lines if (label := TOTAL.match(first_text(line)))]
    sums = [line for line, label in labelled if not label["rest"]]
    doubtful = [line for line, label in labelled if label["rest"] and any(line.cells[1:])]
    for rows, outcome in ((sums, "were not read as items"), (doubtful, "were read as items; remove any that is a sum")):
        if rows:
            warnings.append(Notice(code="total_row", message=f"Rows labelled as totals ({listed(rows)}) {outcome}."))
    skipped = {line.number for line in sums}
    return [line for line in lines if line.number not in skipped] if skipped else lines


def filled_width(line: Line) -> int:
    return next(end for end in range(len(line.cells), 0, -1) if line.cells[end - 1] != "")


def width_of(header: Line, lines: list[Line], is_text: bool) -> int:
    """In text, a cell past the last header means a row that has slipped. In a workbook it is a note in the margin."""
    width = max(map(filled_width, [header] if is_text else [header, *lines]))
    if is_text and width < len(header.cells):  # the header ends in unnamed columns, which may hold notes
        width = max([width, *(filled_width(line) for line in lines if len(line.cells) == len(header.cells))])
    if width > MAX_COLUMNS:
        raise invalid("", f"the file has more than {MAX_COLUMNS:,} columns; remove some")
    return width


def with_slips_marked(header: Line, lines: list[Line], width: int) -> list[Line]:
    """A line of text with more cells than the others has a stray delimiter, so its values have moved."""
    if all(len(line.cells) <= width for line in lines):
        return lines
    widths = Counter(len(line.cells) for line in lines if not any(line.cells[width:]))
    usual = max(len(header.cells), widths.most_common(1)[0][0] if widths.total() > 1 else 0)

    def marked(line: Line) -> Line:
        if len(line.cells) <= usual and not any(line.cells[width:]):
            return line
        fix = "put quotes round a cell that holds the delimiter"
        return line._replace(problem=f"has {len(line.cells)} cells under {width} headers; {fix}")

    return list(map(marked, lines))


def about_short_lines(table: Table) -> list[Notice]:
    width = len(table.header.cells)
    short = [line for line in table.lines if 1 < len(line.cells) < width and not line.problem]
    if not (short and table.delimiter):
        return []
    message = f"Rows {listed(short)} end early. Their missing cells were read as empty."
    if len(short) < len(table.lines) < 2 * len(short):
        message += " Check that the longer rows have no stray delimiter, as in an unquoted 12,300."
    return [Notice(code="short_rows", message=message)]


def header_position(lines: Sequence[Line], score: Score, advice: str) -> int:
    if not lines:
        raise invalid("", "the file is empty; it needs a header row, then the other rows")
    position = max(range(len(lines[:HEADER_SEARCH])), key=lambda at: score(lines[at]))
    if len(lines) == 1 and any(PLAIN_NUMBER.fullmatch(text_of(cell)) for cell in lines[0].cells):
        raise invalid("", JOINED_LINES)
    if not score(lines[position]):
        raise invalid("", f"no header row was found; {advice}")
    return position


def table_of(sheet: Sheet, score: Score, max_rows: int, advice: str) -> Table:
    """The header is the line that scores highest. `advice` says how to name the columns, should none be known."""
    position = header_position(sheet.lines, score, advice)
    header, below = sheet.lines[position], sheet.lines[position + 1 :]
    if len(below) > max_rows:
        raise too_large("", f"the file has more than {max_rows:,} rows; split it", "max_items")
    warnings = list(sheet.warnings)
    lines = [line for line in below if line.cells != header.cells]  # a printed report repeats it on each page
    lines = without_totals(without_markup(lines, warnings), warnings)
    if not lines:
        raise invalid("", NO_ROWS)
    width = width_of(header, lines, bool(sheet.delimiter))
    check_cells(width * len(lines), max_rows)
    if sheet.delimiter:
        lines = with_slips_marked(header, lines, width)
    blank: list[Cell] = [""] * width
    header = header._replace(cells=(header.cells + blank)[:width])
    return Table(header, lines, sheet.delimiter, warnings, titles=sheet.lines[:position])
