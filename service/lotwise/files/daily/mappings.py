"""Share the caller's column mappings out among the files."""

from collections import defaultdict
from collections.abc import Mapping

from ...errors import LotwiseError, invalid, printable
from ...runtime.settings import Settings
from ..items import DAILY
from ..options import Options
from ..sheets import Line, is_workbook, open_text, read_sheet, text_of
from .headers import IGNORE
from .names import NAMES, key_of
from .sources import MAX_WORKBOOK_ROWS

FIELDS_OF_FILE: dict[str, list[str]] = {"items": list(DAILY.fields), **{kind: list(NAMES[kind]) for kind in NAMES}}
FIRST_LINES = 50


def has_header(data: bytes, header: str, options: Options, settings: Settings) -> bool:
    def score(line: Line) -> int:
        return key_of(header) in (key_of(text_of(cell)) for cell in line.cells)

    try:
        if is_workbook(data):
            return any(map(score, read_sheet(data, score, settings, max_rows=MAX_WORKBOOK_ROWS).lines[:FIRST_LINES]))
        return any(map(score, open_text(data, score, options.encoding).head))
    except LotwiseError:  # the file's own reader will say what is wrong with it
        return False


def mappings_by_file(files: Mapping[str, bytes], options: Options, settings: Settings) -> dict[str, dict[str, str]]:
    """ "sales:Sold=quantity" is for one file. "Sold=quantity" is for each that has such a column and such a field."""
    by_file: dict[str, dict[str, str]] = defaultdict(dict)
    for text, field in options.columns.items():
        prefix, colon, header = text.partition(":")
        if colon and (kind := prefix.strip().replace("-", "_")) in FIELDS_OF_FILE:
            if kind not in files:
                raise invalid("column", f"“{printable(text)}” is for the {kind} file, which was not given")
            by_file[kind][header.strip()] = field
            continue
        takers = [kind for kind in files if field == IGNORE or field in FIELDS_OF_FILE[kind]]
        holders = [kind for kind in takers if has_header(files[kind], text, options, settings)]
        for kind in holders or takers[:1] or ["items"]:  # without a holder, that file's reader says what it does have
            by_file[kind].setdefault(text, field)
    return by_file
