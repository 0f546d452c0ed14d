"""Messages, progress bars and tables. Rich is loaded only where one is shown, since that takes 50 ms."""

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import floor, log10

TABLE_ROWS = 200  # the most that a terminal is shown
MESSAGES = 20
LEAST_FOR_A_BAR = 1000  # rows; fewer are solved before a bar could be read
CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
SHORT = {"due_before_stockout": "before", "due_after_stockout": "after"}
TITLES = {"order_quantity": "order", "credit_case": "due vs stockout", "total_cost": "cost a year"}


class Figure(str):
    """A number that is already written out, and is aligned as numbers are."""


def harmless(text: str) -> str:
    """A file's text must not drive the terminal."""
    return CONTROL.sub(" ", text)


def say(message: str) -> None:
    print(harmless(message), file=sys.stderr)


@contextmanager
def progress(label: str, total: int) -> Iterator[Callable[[int], None]]:
    if not sys.stderr.isatty() or total < LEAST_FOR_A_BAR:
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=total)
        yield lambda done: bar.advance(task, done)


def shown(value: object) -> str:
    """A number gets four significant digits, and two decimals at least unless it is whole."""
    if isinstance(value, int | float):
        if value == 0 or not 1e-4 <= abs(value) < 1e12:
            return f"{value:.4g}"
        places = 0 if value == int(value) else max(2, 3 - floor(log10(abs(value))))
        return f"{value:,.{places}f}"
    return harmless(SHORT.get(str(value), str(value or "")))


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Without the columns that are empty. It runs past a narrow terminal's edge rather than cut a number short."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    kept = [i for i in range(len(header)) if any(row[i] not in (None, "") for row in rows)]
    cells = [[shown(row[i]) for i in kept] for row in rows]
    table, needed = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True), 0
    for position, i in enumerate(kept):
        title = TITLES.get(header[i], header[i].replace("_", " "))
        numeric = any(isinstance(row[i], int | float | Figure) for row in rows)
        width = max(*map(len, title.split()), *(Text(row[position]).cell_len for row in cells))
        table.add_column(title, justify="right" if numeric else "left", width=width)
        needed += width + 2
    for row in cells:
        table.add_row(*map(Text, row))
    console = Console()
    console.width = max(console.width, needed)
    console.print(table)
