"""The orders that a deal allows, as whole counts of a step: a pack, or else the last decimal of a quantity."""

from decimal import Decimal
from math import ceil, floor, isfinite
from typing import NamedTuple

from ..economics import PACK_TOLERANCE
from ..solver.simulation import Economics
from .descent import Line

LARGEST_COUNT = 2**53


def times(count: int, step: float) -> float:
    """Without the binary residue of 3 × 0.1."""
    return float(count) if step == 1 else float(Decimal(repr(step)) * count)


class Sizes(NamedTuple):
    step: float
    first: int
    last: int

    def quantity(self, count: int) -> float:
        return times(count, self.step)

    def count(self, quantity: float) -> int:
        """Of the smallest allowed order that is no less, or else of the largest."""
        return min(max(ceil(quantity / self.step - PACK_TOLERANCE), self.first), self.last)

    def up_to(self, quantity: float) -> "Sizes":
        return self._replace(last=self.count(quantity))

    def line(self, finest: float = 0.0) -> Line:
        return Line(self.first, self.last, max(int(finest / self.step), 1))


def sizes_of(economics: Economics, deal: int, digits: int) -> Sizes:
    least, most = float(economics.deals["least"][deal]), economics.goods.most
    step = economics.goods.pack or 10.0**-digits
    first = max(ceil(least / step - PACK_TOLERANCE), 1)
    last = min(floor(most / step + PACK_TOLERANCE), LARGEST_COUNT) if isfinite(most) else LARGEST_COUNT
    return Sizes(step, first, last) if first <= last else Sizes(most, 1, 1)
