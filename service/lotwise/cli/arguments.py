"""What a command's file declares, and the kinds of argument that commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple


class Command(NamedTuple):
    """`run` imports what it needs when it is called, so that --help does not wait for the solver."""

    name: str
    summary: str
    examples: str  # the first line is also shown by `lotwise --help`
    add_arguments: Callable[[ArgumentParser], None]
    run: Callable[[Namespace], int]  # gives the exit status


def whole(low: int, high: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise ArgumentTypeError(f"must be a whole number from {low} to {high}")
        return int(text)

    return read


def ending_in(*suffixes: str) -> Callable[[str], Path]:
    def read(text: str) -> Path:
        if Path(text).suffix.lower() not in suffixes:
            raise ArgumentTypeError(f"must end in {', '.join(suffixes)}")
        return Path(text)

    return read


def add_output(parser: ArgumentParser, *suffixes: str) -> None:
    kinds = f"{', '.join(suffixes[:-1])} or {suffixes[-1]}"
    about = f"a {kinds} file; default: a table to a terminal, CSV to a pipe"
    parser.add_argument("-o", "--output", type=ending_in(*suffixes), help=about)
