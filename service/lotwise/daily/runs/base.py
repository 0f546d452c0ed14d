"""A request being answered, step by step."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import Any, Generic, TypeVar

from pydantic import BaseModel

from lotwise_schemas import ItemError
from lotwise_schemas.daily.entries import DailyEntry
from lotwise_schemas.daily.items import Supplier

from ...runtime.settings import Settings
from ...runtime.workers import run_chunks
from ..spreading import LARGEST_CHUNK, Task, Work, chunks_of, run_all
from ..suppliers.limits import OrderTerms
from .intake import Intake, Slot

Entry = TypeVar("Entry", bound=DailyEntry)
Whole = TypeVar("Whole", bound=BaseModel)
Value = TypeVar("Value")
Steps = Generator[list[Entry], None, None]

BATCH_OF_GROUPS = 64  # items. Suppliers are worked on together until they have this many


def entry_of(kind: type[Entry], slot: Slot, outcome: Any) -> Entry:
    field = "error" if isinstance(outcome, ItemError) else "result"
    return kind(index=slot.position, id=slot.id, **{field: outcome})


class Group:
    """The items of a supplier whose terms tie them together, in an order that the request's order does not change."""

    def __init__(self, supplier: Supplier) -> None:
        self.id, self.terms, self.slots = supplier.id, OrderTerms.of(supplier), list[Slot]()


def batches_of(groups: Sequence[Group]) -> Iterator[list[Group]]:
    batch: list[Group] = []
    for group in groups:
        batch.append(group)
        if sum(len(one.slots) for one in batch) >= BATCH_OF_GROUPS or group is groups[-1]:
            yield batch
            batch = []


class Run(ABC, Generic[Entry, Whole]):
    """Making one checks the request as a whole. `steps` then does the work, and closing that generator stops it."""

    def __init__(self, intake: Intake, settings: Settings) -> None:
        self.intake, self.settings = intake, settings
        self.count = len(intake.slots)
        self.done = 0.0  # items; one that is partly done counts in part

    @abstractmethod
    def unordered_steps(self) -> Steps[Entry]:
        """Each entry once."""

    @abstractmethod
    def result_with(self, entries: list[Entry]) -> Whole:
        """The route's answer, once the steps are over. With no entries, it holds only what follows them."""

    def steps(self) -> Steps[Entry]:
        """The entries in order. Each step is short, and may finish none."""
        waiting: dict[int, Entry] = {}
        sent = 0
        with closing(self.unordered_steps()) as steps:
            for entries in steps:
                waiting.update((entry.index, entry) for entry in entries)
                self.done = max(self.done, sent + len(waiting))
                first = sent
                while sent in waiting:
                    sent += 1
                yield [waiting.pop(index) for index in range(first, sent)]

    def result(self) -> Whole:
        return self.result_with([entry for entries in self.steps() for entry in entries])

    def alone(self, tasks: Sequence[Task[Entry]], largest_chunk: int = LARGEST_CHUNK) -> Steps[Entry]:
        return run_chunks(run_all, chunks_of(tasks, self.settings, largest_chunk), self.settings)

    def pausing(self, work: Work[Value], task_share: float = 0.0) -> Generator[list[Entry], None, Value]:
        """Work as steps that finish no entry. Each of its tasks counts as this share of an item done."""
        with closing(work):
            while True:
                try:
                    self.done = min(self.done + task_share * next(work), self.count)
                except StopIteration as ended:
                    return ended.value  # type: ignore[no-any-return]
                yield []

    def split(self) -> tuple[list[Slot], list[Group]]:
        """The items that are planned alone, and those that are not."""
        alone, groups = [], dict[str, Group]()
        for slot in self.intake.slots:
            if isinstance(slot.supplier, Supplier) and OrderTerms.of(slot.supplier).ties_items:
                groups.setdefault(slot.supplier.id, Group(slot.supplier)).slots.append(slot)
            else:
                alone.append(slot)
        for group in groups.values():
            group.slots.sort(key=lambda slot: slot.id or "")
        return alone, list(groups.values())
