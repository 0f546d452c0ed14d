"""Values that a file writes once for several lines, as an order's export and a pivot table do."""

import numpy as np

from .columns import Coded, Mask
from .lines import Lines
from .names import key_of

OF_A_DOCUMENT = ("date", "due", "warehouse", "type", "status", "void")
LEAST_SHARE = 0.25  # of a column's cells. Where fewer are empty, they are slips and not the file's style


def is_empty(lines: Lines, *fields: str) -> Mask:
    empty = np.ones(len(lines), bool)
    for field in fields:
        empty &= lines.column(field).where(lambda cell: cell == "")
    return empty


def is_nested(header: str) -> bool:
    """Whether the column is about a line of a document, as Odoo's "Order Lines/Product" and Shopify's are."""
    return key_of(header.partition("/")[0]).endswith(("line", "lines")) or key_of(header).startswith("lineitem")


def fill_down(lines: Lines, fields: list[str], continues: Mask) -> None:
    """The empty cells of a line that continues a group take the values of the group's first line."""
    first_of_group = np.maximum.accumulate(np.where(continues, 0, np.arange(len(lines))))
    filled = []
    for field in fields:
        column = lines.column(field)
        codes = np.where(continues & is_empty(lines, field), column.codes[first_of_group], column.codes)
        if (codes != column.codes).any():
            lines.columns[field] = Coded(column.values, codes)
            filled.append(lines.file.quoted(lines.file.positions[field]))
    if filled:
        lines.note("filled_down", f"empty cells under {', '.join(filled)} were filled from the lines above them.")


def continue_documents(lines: Lines) -> None:
    """An order's date and status stand on its first line only. Shopify repeats the date, and not the status."""
    if not is_nested(lines.file.header_of("id")):
        return
    fields = [field for field in OF_A_DOCUMENT if field in lines and not is_nested(lines.file.header_of(field))]
    always_filled = [field for field in ("status", "date", "due") if field in fields]
    if always_filled:
        fill_down(lines, fields, is_empty(lines, always_filled[0]))


def continue_labels(lines: Lines) -> None:
    """A table may give each date once, or each id. If an id comes twice, the gaps are goods that have none."""
    undated = is_empty(lines, "date", "type", "status")
    if undated.mean() >= LEAST_SHARE and "date" in lines.file.positions:
        fill_down(lines, [field for field in OF_A_DOCUMENT if field in lines.file.positions], undated)
    nameless = is_empty(lines, "id", "name")
    named = lines.column("id").codes[~nameless]
    if nameless.mean() >= LEAST_SHARE and lines.file.positions.get("id") == 0 and len(np.unique(named)) == len(named):
        fill_down(lines, ["id"], nameless)
