"""Share the caller's column mappings out among the files."""

from collections import defaultdict
from collections.abc import Mapping

from lotwise_schemas.batches import ColumnReading
from lotwise_schemas.daily.files import FileReading

from ...errors import LotwiseError, invalid, printable
from ...runtime.settings import Settings
from ..items import DAILY
from ..options import Options
from ..sheets import Line, Score, is_workbook, open_text, read_sheet, text_of
from .headers import IGNORE
from .names import NAMES, key_of
from .sources import MAX_WORKBOOK_ROWS

FIELDS_OF_FILE: dict[str, list[str]] = {"items": list(DAILY.fields), **{kind: list(NAMES[kind]) for kind in NAMES}}
FIRST_LINES = 50


def first_lines(data: bytes, score: Score, options: Options, settings: Settings) -> list[Line]:
    try:
        if is_workbook(data):
            return read_sheet(data, score, settings, max_rows=MAX_WORKBOOK_ROWS).lines[:FIRST_LINES]
        return open_text(data, score, options.encoding).head
    except LotwiseError:  # the file's own reader will say what is wrong with it
        return []


def has_header(data: bytes, header: str, options: Options, settings: Settings) -> bool:
    def score(line: Line) -> int:
        return key_of(header) in (key_of(text_of(cell)) for cell in line.cells)

    return any(map(score, first_lines(data, score, options, settings)))


def unmapped_reading(kind: str, data: bytes, options: Options, settings: Settings) -> FileReading:
    """For a file with no known header: the first of its fullest lines, so that the caller has something to map."""

    def filled(line: Line) -> int:
        return sum(cell != "" for cell in line.cells)

    header = max(first_lines(data, filled, options, settings), key=filled, default=Line(0, []))
    columns = [ColumnReading(header=text_of(cell), field=None, note="") for cell in header.cells]
    return FileReading(file=kind, columns=columns, fields=FIELDS_OF_FILE[kind])


def mappings_by_file(files: Mapping[str, bytes], options: Options, settings: Settings) -> dict[str, dict[str, str]]:
    """One such as "sales:Sold" is for one file. A bare "Sold" is for each that has the column and the field."""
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
