"""The body of an item: its size is checked, and then its schema."""

from typing import Any

from lotwise_schemas import OptimizeRequest
from lotwise_schemas.items import ItemRequest

from ..runtime.settings import Settings
from ..wire.validation import Validator, check_length, member

ITEM_REQUEST = Validator[ItemRequest](OptimizeRequest)


def check_item_size(body: Any, settings: Settings) -> None:
    if type(body) is not dict:
        return
    for name in ("id", "payment_terms"):
        if name in body:
            check_length(body[name], name, settings, "max_text_length")
    if type(offers := body.get("offers")) is list:
        check_length(offers, "offers", settings, "max_offers")
        for index, offer in enumerate(offers):
            check_length(member(offer, "name"), f"offers.{index}.name", settings, "max_text_length")


def validate_item(body: Any, settings: Settings) -> ItemRequest:
    check_item_size(body, settings)
    return ITEM_REQUEST.validate(body)
