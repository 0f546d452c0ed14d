"""/optimize: the optimal policy of an item."""

from collections.abc import Sequence
from typing import Any

from ..errors import LotwiseError
from ..runtime.settings import Settings
from ..wire.validation import validate_item
from . import Json
from .answers import full_answer
from .exact import solve_in_detail
from .failures import failure
from .items import Item, Row, prepare
from .solver.records import INFEASIBLE


def published_answer(item: Item) -> Json | LotwiseError:
    from . import published  # SciPy takes half a second to import

    try:
        answer = published.with_binding_case(item, published.solve_published(item))
    except LotwiseError as error:
        return error
    whole = full_answer(item, answer, [])
    whole["warnings"].insert(0, published.published_notice(item, answer))
    return whole


def exact_answer(item: Item, answer: Row, offers: list[Row]) -> Json | LotwiseError:
    return full_answer(item, answer, offers) if answer["status"] < INFEASIBLE else failure(item.row, answer)


def optimize_items(items: Sequence[Item]) -> list[Json | LotwiseError]:
    exact = iter(solve_in_detail([item for item in items if item.request.formulation == "exact"]))
    return [
        exact_answer(item, *next(exact)) if item.request.formulation == "exact" else published_answer(item)
        for item in items
    ]


def optimize_item(item: Item) -> Json:
    (outcome,) = optimize_items([item])
    if isinstance(outcome, LotwiseError):
        raise outcome
    return outcome


def optimize_body(body: Any, settings: Settings) -> Json:
    return optimize_item(prepare(validate_item(body, settings)))
