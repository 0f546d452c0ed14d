"""What a text says, before a lead time or a date turns it into days."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..durations import Period, Step, mean_days


class Unreadable(Exception):
    """The text, or one parse of it, makes no sense. The message says why."""


class Incomplete(Unreadable):
    """Part of the bill has no day."""


class Misparsed(Unreadable):
    """This parse is surely not what was meant, so its failure explains nothing."""

    def __init__(self) -> None:
        super().__init__("cannot be read")


class Ambiguous(Unreadable):
    """The text has two meanings. The message shows how to write each."""

    def __init__(self, *readings: str) -> None:
        super().__init__("could mean two things; write " + ", or ".join(readings))


Wording = Literal["plain", "closing_month_end", "opening_month_end", "once_past", "before_delivery"]


@dataclass(frozen=True)
class Due:
    """A day, as steps from the delivery or from the order."""

    steps: tuple[Step, ...] = ()
    from_order: bool = False
    wording: Wording = field(default="plain", compare=False)

    @property
    def mean_days(self) -> float:
        return mean_days(self.steps)

    @property
    def rank(self) -> tuple[float, bool]:
        """For telling which of two days is the earlier, whatever the lead time."""
        return self.mean_days, not self.from_order

    def __str__(self) -> str:
        if self.from_order:
            return f"{self.mean_days:g} days after order" if self.steps else "in advance"
        return f"{self.mean_days:g} days"


def after_days(days: int) -> Due:
    return Due((Period(days, "day"),))


class Clause(NamedTuple):
    """One part of the text. A `share` has a percentage that is called neither a discount nor a deposit."""

    role: Literal["net", "share", "fraction", "discount", "instalment", "rest"]
    due: Due
    percent: float = 100.0


class Part(NamedTuple):
    percent: float
    due: Due


class Reading(NamedTuple):
    payments: tuple[Part, ...]
    discounts: tuple[Part, ...] = ()
    other_reading: str = ""  # a warning, where the same text is also in use with another meaning
