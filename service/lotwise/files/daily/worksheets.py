"""Sales that a workbook keeps on several sheets, such as one for each month."""

import re
from dataclasses import replace

import numpy as np

from ...errors import LotwiseError
from .catalogue import some_of
from .columns import coded, joined
from .context import Context
from .dates import written
from .headers import Headed
from .layouts import open_sales, sales_lines
from .lines import Lines

NOT_SOLD = re.compile("forecast|budget|plan|target", re.IGNORECASE)  # in a sheet's title


def dates_of(lines: Lines) -> set[object]:
    return set(filter(None, map(written, lines.dates_in("date"))))


def further_sheets(file: Headed, first: Lines, layout: str) -> dict[str, Lines]:
    """Those in the first one's layout, and with other dates. A sheet of waste or of totals has the same dates."""
    found, seen = {}, dates_of(first)
    unheard = replace(file.context, readings=[], notes=[])
    for title, open_sheet in file.source.other_sheets.items():
        if NOT_SOLD.search(title):
            continue
        try:
            lines, own_layout = sales_lines(open_sales(open_sheet(), unheard))
        except LotwiseError:  # it holds something else
            continue
        dates = dates_of(lines)
        if (own_layout, lines.columns.keys()) == (layout, first.columns.keys()) and dates and not dates & seen:
            found[title] = lines
            seen |= dates
    return found


def stacked(file: Headed, sheets: dict[str, Lines]) -> Lines:
    parts = list(sheets.values())
    columns = {field: joined(part.columns[field] for part in parts) for field in parts[0].columns}
    lines = Lines(file, np.concatenate([part.rows for part in parts]), columns, joined(part.problems for part in parts))
    lines.sheets = coded(title for title, part in sheets.items() for _ in range(len(part)))
    return lines


def all_sales_lines(data: bytes, context: Context) -> tuple[Lines, str]:
    """The lines, and the layout if it is a wide one."""
    file = open_sales(data, context)
    lines, layout = sales_lines(file)
    further = further_sheets(file, lines, layout)
    if further:
        sheets = {file.source.title: lines, **further}
        lines = stacked(file, sheets)
        lines.note("joined_sheets", f"the sheets {some_of(sheets)} were read as one.")
    file.note_unread_sheets(but=further)
    return lines, layout
