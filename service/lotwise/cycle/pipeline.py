"""The way of every item: a body is prepared, items are solved or priced as a table, and each gets its own outcome."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from lotwise_schemas.items import ItemRequest

from ..errors import LotwiseError
from ..runtime.settings import Settings
from .advice import warnings_about
from .formulations import Formulation, formulation_named, formulation_of
from .items import Item, item_of
from .requests import validate_item
from .solution import Optimum
from .solver.records import OFFER_RESULTS, RESULTS, GivenPolicy, Result
from .table import table_of

__all__ = ["GivenPolicy", "Result", "prepare", "prepare_or_refuse", "price_all", "solve", "solve_all"]


def prepare(request: ItemRequest) -> Item:
    item = item_of(request)
    formulation_of(item).check(item)
    return item


def prepare_or_refuse(body: Any, settings: Settings) -> Item | LotwiseError:
    try:
        return prepare(validate_item(body, settings))
    except LotwiseError as error:
        return error.with_traceback(None)


def by_formulation(items: Sequence[Item | LotwiseError]) -> Iterator[tuple[Formulation, dict[int, Item]]]:
    """The items of each formulation, by position."""
    groups: dict[str, dict[int, Item]] = defaultdict(dict)
    for position, item in enumerate(items):
        if isinstance(item, Item):
            groups[item.request.formulation][position] = item
    return ((formulation_named(name), group) for name, group in groups.items())


def optima_of(formulation: Formulation, items: Sequence[Item]) -> list[Optimum | LotwiseError]:
    results, offer_records, errors = formulation.solve(table_of(items), detailed=True)
    offer_results, end = OFFER_RESULTS.rows(offer_records), 0
    outcomes: list[Optimum | LotwiseError] = []
    for row, (item, result) in enumerate(zip(items, RESULTS.rows(results), strict=True)):
        start, end = end, end + len(item.deals)
        if row in errors:
            outcomes.append(errors[row])
        else:
            warnings = formulation.remarks(item, result) + warnings_about(item, result)
            outcomes.append(Optimum(item, result, offer_results[start:end], warnings))
    return outcomes


def solve_all(items: Sequence[Item | LotwiseError]) -> list[Optimum | LotwiseError]:
    """In order. An item that was refused keeps its error."""
    solved: dict[int, Optimum | LotwiseError] = {}
    for formulation, group in by_formulation(items):
        solved.update(zip(group, optima_of(formulation, list(group.values())), strict=True))
    return [item if isinstance(item, LotwiseError) else solved[position] for position, item in enumerate(items)]


def solve(item: Item) -> Optimum:
    (outcome,) = optima_of(formulation_of(item), [item])
    if isinstance(outcome, LotwiseError):
        raise outcome
    return outcome


def price_all(items: Sequence[Item], policies: Sequence[GivenPolicy]) -> list[Result | LotwiseError]:
    """Each item's policy, in order. Check `has_policy`: a policy may outlast demand, or need too much stock."""
    priced: dict[int, Result | LotwiseError] = {}
    for formulation, group in by_formulation(items):
        results = formulation.price(table_of(list(group.values())), [policies[position] for position in group])
        priced.update(zip(group, results, strict=True))
    return [priced[position] for position in range(len(items))]
