"""Read ODS, whose cells each hold a value and the text that shows it.

The libraries for it give only the value, which loses a number's unit and makes an error an empty cell.
"""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from .books import LAST_ROW, NOT_CALCULATED, Merge, Worksheet
from .cells import MAX_COLUMNS, SHARE, Cell, Formatted, check_cells

OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
DIGITS = re.compile(r"[-−(]?[0-9](?:[0-9.,'’\s]*[0-9])?(?:[eE][+-]?[0-9]+| [0-9]+/[0-9]+|/[0-9]+)?\)?")


def text_in(element: Element) -> str:
    pieces = [element.text or ""]
    for child in element:
        is_space = child.tag in (TEXT + "s", TEXT + "tab", TEXT + "line-break")
        pieces += [" " if is_space else text_in(child), child.tail or ""]
    return "".join(pieces)


def number_of(value: float, shown: str) -> Cell:
    unit = DIGITS.sub("", shown).strip(" \u00a0-−")
    digits = re.sub("[^0-9]", "", shown)
    is_id = value % 1 == 0 and digits.lstrip("0") == f"{value:.0f}" and not re.search("[.,]", shown)
    is_masked = is_id and (shown[0] not in "123456789" or "-" in shown)
    return Formatted(value, unit, shown if is_masked else "") if unit or is_masked else value


def cell_of(element: Element) -> Cell:
    kind = element.get(OFFICE + "value-type")
    shown = "\n".join(map(text_in, element.iterfind(TEXT + "p"))).strip()
    if shown.startswith(("#", "Err:")) and element.get(TABLE + "formula"):
        return shown
    if kind == "percentage":
        return Formatted(float(element.attrib[OFFICE + "value"]), SHARE)
    if kind == "currency":
        return Formatted(float(element.attrib[OFFICE + "value"]), element.get(OFFICE + "currency", ""))
    if kind == "float":
        return number_of(float(element.attrib[OFFICE + "value"]), shown)
    if kind == "date":
        return datetime.fromisoformat(element.attrib[OFFICE + "date-value"]).replace(tzinfo=None)
    if kind == "boolean":
        return element.attrib[OFFICE + "boolean-value"].upper()
    if element.get(TABLE + "formula") and kind is None and element.find(TEXT + "p") is None:
        return NOT_CALCULATED
    return shown or element.get(OFFICE + "string-value", "").strip()


class Run(NamedTuple):
    """Rows that are all the same."""

    first: int
    copies: int
    cells: list[Cell]


class SheetReader:
    """Takes the rows of one sheet as the parser meets them."""

    def __init__(self, title: str) -> None:
        self.title, self.next_number = title, 1
        self.runs: list[Run] = []
        self.merges: list[Merge] = []

    def add(self, row: Element) -> int:
        """Returns the number of cells that it holds."""
        cells: list[Cell] = []
        position = 0
        for element in row:
            if (span := int(element.get(TABLE + "number-rows-spanned", 1))) > 1:
                self.merges.append(Merge(position + 1, self.next_number, self.next_number + span - 1))
            end = min(position + int(element.get(TABLE + "number-columns-repeated", 1)), MAX_COLUMNS + 1)
            if (cell := cell_of(element)) != "":  # empty cells pad a row to the sheet's last column
                cells += [""] * (position - len(cells))
                cells += [cell] * (end - position)
            position = end
        copies = int(row.get(TABLE + "number-rows-repeated", 1))
        if cells:
            self.runs.append(Run(self.next_number, copies, cells))
        self.next_number += copies
        return len(cells)

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        for first, copies, cells in self.runs:
            for number in range(first, min(first + copies, LAST_ROW + 1)):
                yield number, list(cells)


def hides_a_sheet(style: Element) -> bool:
    return any(properties.get(TABLE + "display") == "false" for properties in style)


def ods_worksheets(archive: zipfile.ZipFile, max_rows: int) -> list[Worksheet]:
    """Each row's XML is dropped once it is read, since a whole document takes ten times its size in memory."""
    hidden_styles, sheets, count = set(), [], 0
    sheet = SheetReader("")
    with archive.open("content.xml") as content:
        for event, element in iterparse(content, events=("start", "end")):
            if event == "start" and element.tag == TABLE + "table":
                sheet = SheetReader(element.get(TABLE + "name", ""))
                if element.get(TABLE + "style-name") not in hidden_styles:
                    sheets.append(sheet)
            elif event == "end" and element.tag == TABLE + "table-row":
                count += sheet.add(element)
                check_cells(count, max_rows)
                element.clear()
            elif event == "end" and element.tag == STYLE + "style" and hides_a_sheet(element):
                hidden_styles.add(element.get(STYLE + "name"))
    return [Worksheet(sheet.title, sheet.rows, sheet.merges.copy) for sheet in sheets]
