"""The rows under the header that hold no item: a row of units, a template's instructions, and footnotes."""

import re
from itertools import islice, pairwise, takewhile
from typing import NamedTuple

from lotwise_schemas import Notice

from ....errors import invalid, printable
from ....terms.units import is_unit
from ...sheets import Cell, Line, Table, text_of
from ...sheets.layout import NO_ROWS, first_text, listed
from ..headers.column import is_blank, looks_like_number
from ..headers.stated import Stated, stated_in
from ..headers.vocabulary import Vocabulary

STARTS_AS_NOTE = re.compile(
    r"[#*†©(]|//|.*:$|(?:notes?|sources?|nb|page|seite|exported|generated|printed|created|report|end of|hinweis|quelle"
    r"|stand|totals?|confidential|[0-9,]+ (?:rows?|records?|items?|lines?))(?:[ :.]|$)",
    re.IGNORECASE,
)
STATES_A_SCALE = re.compile(
    r"\b(?:per|pro|je) (?:100|1[,.]?000|hundred|thousand)\b|\bin (?:thousands|cents|pence|'?000)|\('?000s?\)",
    re.IGNORECASE,
)
NUMBER_OF_ITS_OWN = re.compile(r"(?<![0-9/,.'])(?<!per )(?<!/ )[1-9]")  # as in "EUR 5", but not in "EUR/100"
WORDS_IN_A_SENTENCE = 3
MOST_NOTES = 20
TYPE_WORDS = {"text", "number", "code", "id", "qty", "unit", "units", "money", "currency", "each", "rate", "share"}


class Body(NamedTuple):
    table: Table
    units: list[str]  # for each column
    doubts: list[Notice]  # about titles and notes that may change what any number means


def states_a_unit(cell: Cell) -> bool:
    text = text_of(cell).strip("([ ])")
    stated = stated_in(text, in_cell=True)
    if stated == Stated() or (text[:1].isdigit() and not text.startswith("000")):
        return False
    return all(is_unit(word) or word in TYPE_WORDS for word in stated.words) and not NUMBER_OF_ITS_OWN.search(text)


def has_numbers(cells: list[Cell]) -> bool:
    return any(looks_like_number(cell) for cell in cells if cell != "")


def is_row_of_units(line: Line) -> bool:
    """Most of its cells state a unit, and none holds a number."""
    filled = [cell for cell in line.cells if not is_blank(cell)]
    others = [cell for cell in filled if not states_a_unit(cell)]
    return 2 * len(others) < len(filled) and not has_numbers(others)


def is_note(line: Line) -> bool:
    text = first_text(line)
    return bool(STARTS_AS_NOTE.match(text)) or len(text.split()) >= WORDS_IN_A_SENTENCE or text.endswith(".")


def is_instruction(line: Line, vocabulary: Vocabulary) -> bool:
    """Such as the "Mandatory:" and "Column Name:" rows of an ERPNext template."""
    filled = [cell for cell in line.cells if cell != ""]
    if first_text(line).endswith(":"):
        return not any(isinstance(cell, float) or text_of(cell).replace(".", "").isdigit() for cell in filled)
    return not has_numbers(filled[1:]) and (
        (len(filled) == 1 and is_note(line)) or vocabulary.score(line) == len(filled) > 1
    )


def is_footnote(line: Line, is_set_apart: bool, width: int) -> bool:
    """It fills few of the columns, and has no number beside its text, unless that text is a label such as "Page"."""
    filled = [cell for cell in line.cells if cell != ""]
    if not first_text(line) or (len(filled) > 1 and len(filled) >= width):
        return False
    if has_numbers(filled[1:]):
        return len(filled) <= 2 < width and bool(STARTS_AS_NOTE.match(first_text(line)))
    return is_note(line) or (is_set_apart and not has_numbers(filled))


def is_comment(line: Line) -> bool:
    """An id may start with # too, but it has no space after that."""
    return first_text(line).startswith(("# ", "// ")) and not has_numbers(line.cells[1:])


def footnotes_of(lines: list[Line], width: int) -> list[Line]:
    tail = lines[-MOST_NOTES:]
    gaps = [below.number for above, below in pairwise(lines[-MOST_NOTES - 1 :]) if below.number > above.number + 1]
    notes = takewhile(lambda line: is_footnote(line, any(gap <= line.number for gap in gaps[-1:]), width), tail[::-1])
    return list(notes)[::-1]


def about_scales(notes: list[Line]) -> list[Notice]:
    """Such as "All prices per 100" above the header."""
    texts = (",".join(filter(None, map(text_of, line.cells))) for line in notes)  # a comma may have split a note
    fix = "If it holds, say so in the header of each column that it is about, and remove the note."
    return [
        Notice(code="unapplied_note", message=f"The note “{printable(text, 100)}” was not applied. {fix}")
        for text in islice(filter(STATES_A_SCALE.search, texts), 1)
    ]


def without_notes(table: Table, vocabulary: Vocabulary) -> Body:
    """In a list of ids alone, any row may be an item."""
    width = len(table.header.cells)
    units, warnings = [""] * width, list(table.warnings)
    if vocabulary.score(table.header) < 2 and width < 3:
        return Body(table, units, [])
    leading = list(
        takewhile(lambda line: is_instruction(line, vocabulary) or is_row_of_units(line), table.lines[:MOST_NOTES])
    )
    unit_rows = [line for line in leading if is_row_of_units(line)][:1]
    for line in unit_rows:
        stated = ["" if is_blank(cell) else text_of(cell).strip("([ ])") for cell in line.cells]
        units = [*stated, *units][:width]
        warnings.append(Notice(code="units_row", message=f"Row {line.number} was read as the columns' units."))
    lines = table.lines[len(leading) :]
    footnotes = footnotes_of(lines, width)
    lines = lines[: len(lines) - len(footnotes)]
    comments = list(filter(is_comment, lines))
    lines = [line for line in lines if not is_comment(line)] if comments else lines
    if not lines:
        raise invalid("", NO_ROWS)
    if notes := [line for line in (*leading, *comments, *footnotes) if line not in unit_rows]:
        message = f"Rows of notes ({listed(notes)}) were skipped, such as “{printable(first_text(notes[-1]), 100)}”."
        warnings.append(Notice(code="skipped_rows", message=message))
    return Body(table._replace(lines=lines, warnings=warnings), units, about_scales([*table.titles, *notes]))
