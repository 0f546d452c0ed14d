"""/optimize: the optimal policy of an item."""

from typing import Any

from ..runtime.settings import Settings
from ..wire import Json
from .answers import answer_json
from .formulations import formulation_of
from .items import Item
from .pipeline import prepare, solve
from .requests import validate_item

QUICK_STRETCHES = 8  # a stretch lies between two due dates of one offer, and takes some 10 µs to search


def is_quick(item: Item) -> bool:
    """Whether solving it takes less time than handing it to a thread would."""
    stretches = sum(1 + max(len(deal.payments), 1) for deal in item.deals)
    return formulation_of(item).effort * stretches <= QUICK_STRETCHES


def optimize_item(item: Item) -> Json:
    return answer_json(solve(item), item.request.id)


def optimize_body(body: Any, settings: Settings) -> Json:
    return optimize_item(prepare(validate_item(body, settings)))
