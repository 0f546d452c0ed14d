"""Read ODS, whose cells each hold a value and the text that shows it.

The libraries for it give only the value, which loses a number's unit and makes an error an empty cell.
"""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import parse

from .books import NOT_CALCULATED, Merge, Worksheet
from .cells import MAX_COLUMNS, SHARE, Cell, Formatted

OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
LAST_ROW = 1 << 20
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


def worksheet_of(table: Element) -> Worksheet:
    merges: list[Merge] = []

    def cells_of(row: Element, number: int) -> list[Cell]:
        cells: list[Cell] = []
        for element in row:
            if (span := int(element.get(TABLE + "number-rows-spanned", 1))) > 1:
                merges.append(Merge(len(cells) + 1, number, number + span - 1))
            copies = int(element.get(TABLE + "number-columns-repeated", 1))
            cells += [cell_of(element)] * min(copies, MAX_COLUMNS + 1 - len(cells))
        while cells and cells[-1] == "":  # a row is padded to the sheet's last column
            cells.pop()
        return cells

    def rows() -> Iterator[tuple[int, list[Cell]]]:
        merges.clear()
        number = 1
        for row in table.iter(TABLE + "table-row"):
            copies = int(row.get(TABLE + "number-rows-repeated", 1))
            if cells := cells_of(row, number):
                yield from ((at, list(cells)) for at in range(number, min(number + copies, LAST_ROW + 1)))
            number += copies

    return Worksheet(table.get(TABLE + "name", ""), rows, lambda: merges)


def ods_worksheets(archive: zipfile.ZipFile) -> list[Worksheet]:
    with archive.open("content.xml") as content:
        root = parse(content).getroot()
    hidden = {
        style.get(STYLE + "name")
        for style in root.iter(STYLE + "style")
        if any(properties.get(TABLE + "display") == "false" for properties in style)
    }
    tables = root.iterfind(f".//{OFFICE}spreadsheet/{TABLE}table")
    return [worksheet_of(table) for table in tables if table.get(TABLE + "style-name") not in hidden]
