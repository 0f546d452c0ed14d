"""Columns of millions of cells, held as their distinct values, so that each value is read only once."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..sheets import Cell, text_of

Codes = NDArray[np.int32]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


class Coded(NamedTuple):
    values: list[Cell]
    codes: Codes  # for each line, the place of its cell among the values

    def at(self, line: int) -> Cell:
        return self.values[int(self.codes[line])]

    def where(self, test: Callable[[Cell], bool]) -> Mask:
        return np.array([test(value) for value in self.values], dtype=bool)[self.codes]

    def matching(self, pattern: re.Pattern[str]) -> Mask:
        return self.where(lambda cell: bool(pattern.fullmatch(text_of(cell))))


class Coder:
    """Builds a column from its pieces."""

    def __init__(self) -> None:
        self.places: dict[Cell, int] = {}
        self.pieces: list[Codes] = [np.zeros(0, np.int32)]

    def codes_of(self, cells: Iterable[Cell]) -> Codes:
        return np.fromiter((self.places.setdefault(cell, len(self.places)) for cell in cells), np.int32)

    def add(self, cells: Iterable[Cell]) -> None:
        self.pieces.append(self.codes_of(cells))

    def add_coded(self, piece: Coded) -> None:
        self.pieces.append(self.codes_of(piece.values)[piece.codes])

    def column(self) -> Coded:
        return Coded(list(self.places), np.concatenate(self.pieces))


def coded(cells: Iterable[Cell]) -> Coded:
    coder = Coder()
    coder.add(cells)
    return coder.column()


def joined(columns: Iterable[Coded]) -> Coded:
    """One below the other."""
    coder = Coder()
    for column in columns:
        coder.add_coded(column)
    return coder.column()


def repeated(column: Coded, times: int) -> Coded:
    return Coded(column.values, np.tile(column.codes, times))


def distinct_pairs(first: Codes, second: Codes) -> tuple[list[tuple[int, int]], NDArray[np.intp]]:
    """The pairs that occur, and for each line the place of its own."""
    width = int(second.max(initial=0)) + 1
    keys, places = np.unique(first.astype(np.int64) * width + second, return_inverse=True)
    return [divmod(key, width) for key in keys.tolist()], places


class Grid(NamedTuple):
    """The lines under a header, in the columns that were asked for."""

    rows: Codes  # each line's number in the file
    columns: Sequence[Coded]
    problems: Coded  # why a whole line cannot be trusted, or ""
