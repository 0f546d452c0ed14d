"""The sales file once it is read: for each line its item, its day and the units sold."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from .catalogue import Item
from .columns import Codes, Floats, Mask
from .lines import Lines


@dataclass(frozen=True)
class Ledger:
    """The lines that have a day. Those of items that are not listed stay, since they show when the shop sold."""

    lines: Lines
    kept: Mask  # which of the lines these are
    owners: Codes
    places: Codes  # among the values of the warehouse column
    days: Codes  # as ordinals
    quantities: Floats  # NaN where the line's is not known
    sold_out: Mask
    layout: str

    @property
    def last_day(self) -> date:
        return date.fromordinal(int(self.days.max()))

    def by_item(self) -> Iterator[tuple[Item, NDArray[np.intp]]]:
        """Each item that has no error, with the places of its own lines."""
        items = self.lines.context.catalogue.items
        order = np.argsort(self.owners, kind="stable")
        bounds = np.searchsorted(self.owners[order], np.arange(len(items) + 1))
        for position, item in enumerate(items):
            if not item.error:
                yield item, order[bounds[position] : bounds[position + 1]]
