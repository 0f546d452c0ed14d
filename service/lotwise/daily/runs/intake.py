"""A request's body, checked as a whole at once, and item by item later, where the work is done."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np
from pydantic import ValidationError

from lotwise_schemas import ItemError
from lotwise_schemas.daily.entries import DailyRequest
from lotwise_schemas.daily.items import DailyItem, Supplier

from ...errors import LotwiseError, as_item_error, did_you_mean, fields_under, invalid, printable, too_large
from ...runtime.settings import Settings
from ...wire.ids import id_text
from ...wire.validation import check_length, member, validate
from ..items import Item, prepare

Request = TypeVar("Request", bound=DailyRequest)
Result = TypeVar("Result")
DAILY_LISTS = ("no_delivery_dates", "closed_dates", "booked")
HINTS = 20  # for unknown suppliers. Each compares a name with every supplier's
EXTREME = "its figures are too far apart to compute with; check their units"


class Slot(NamedTuple):
    """One item of a request, not yet validated. It holds all that is needed to answer it on any machine."""

    position: int
    body: Any
    supplier: Supplier | ItemError | None
    settings: Settings

    @property
    def id(self) -> str | None:
        return id_text(member(self.body, "id"), self.settings)

    @property
    def supplier_id(self) -> str | None:
        return id_text(member(self.body, "supplier"), self.settings)


def error_of(error: LotwiseError) -> ItemError:
    return ItemError.model_validate(as_item_error(error))


def check_supply_size(body: Any, settings: Settings) -> None:
    for name in ("id", "supplier", "payment_terms"):
        check_length(member(body, name), name, settings, "max_text_length")
    for name in (*DAILY_LISTS, "order_weekdays", "delivery_weekdays", "closed_weekdays"):
        check_length(member(body, name), name, settings, "max_history_days")


def check_item_size(body: Any, settings: Settings) -> None:
    check_supply_size(body, settings)
    series = {"sales": ("quantities", "sold_out"), "forecast": ("means", "sds"), "demand": ("probabilities",)}
    for part, names in series.items():
        for name in names:
            check_length(member(member(body, part), name), f"{part}.{name}", settings, "max_history_days")
    for name in ("stock", "open_orders"):
        check_length(member(body, name), name, settings, "max_lots")
    if type(offers := member(body, "offers")) is list:
        check_length(offers, "offers", settings, "max_offers")
        for index, offer in enumerate(offers):
            check_length(member(offer, "name"), f"offers.{index}.name", settings, "max_text_length")


def item_of(slot: Slot, supplier: Supplier | None) -> Item:
    check_item_size(slot.body, slot.settings)
    item = prepare(validate(DailyItem, slot.body), supplier)
    if item.schedule.lead_time > (longest := slot.settings.max_lead_time_days):
        raise too_large(
            "lead_time_days", f"is {item.schedule.lead_time:,}; the limit is {longest:,}", "max_lead_time_days"
        )
    return item


def attempt(slot: Slot, answer: Callable[[Item], Result]) -> Result | ItemError:
    if isinstance(slot.supplier, ItemError):
        return slot.supplier
    try:
        with np.errstate(over="ignore", under="ignore"):
            return answer(item_of(slot, slot.supplier))
    except LotwiseError as error:
        return error_of(error)
    except (ArithmeticError, ValidationError):  # an answer holds no infinity
        return error_of(invalid("parameters", EXTREME))


def supplier_of(body: Any, position: int, settings: Settings) -> Supplier | ItemError:
    """One that has a usable id fails its own items alone."""
    try:
        with fields_under(f"suppliers.{position}"):
            check_supply_size(body, settings)
            return validate(Supplier, body)
    except LotwiseError as error:
        if not (name := id_text(member(body, "id"), settings)):
            raise
        return error_of(LotwiseError(error.code, f"its supplier {printable(name)}: {error.message}", error.errors))


def suppliers_of(bodies: list[Any], settings: Settings) -> dict[str, Supplier | ItemError]:
    suppliers: dict[str, Supplier | ItemError] = {}
    for position, body in enumerate(bodies):
        supplier, name = supplier_of(body, position, settings), id_text(body["id"], settings) or ""
        if name in suppliers:
            supplier = error_of(invalid(f"suppliers.{position}.id", "is that of an earlier supplier; give each once"))
        suppliers[name] = supplier
    return suppliers


def slots_of(bodies: list[Any], suppliers: dict[str, Supplier | ItemError], settings: Settings) -> Iterator[Slot]:
    limits, unknown = settings.without_keys(), dict[str, ItemError]()
    for position, body in enumerate(bodies):
        name = id_text(member(body, "supplier"), settings)
        if name is not None and name not in suppliers and name not in unknown:
            hint = (len(unknown) < HINTS and did_you_mean(name, suppliers)) or "add it there, or leave supplier out"
            unknown[name] = error_of(invalid("supplier", f"is not the id of one of the request's suppliers; {hint}"))
        yield Slot(position, body, None if name is None else suppliers.get(name) or unknown[name], limits)


class Intake(NamedTuple):
    slots: list[Slot]
    suppliers: dict[str, Supplier | ItemError]


def take_in(schema: type[Request], body: Any, settings: Settings) -> tuple[Request, Intake]:
    """The request comes back without its items and suppliers."""
    lists = {name: value for name in ("items", "suppliers") if type(value := member(body, name)) is list}
    request = validate(schema, body | {name: [] for name in lists} if lists else body)
    for name, value in lists.items():
        check_length(value, name, settings, "max_daily_items")
    suppliers = suppliers_of(lists.get("suppliers", []), settings)
    return request, Intake(list(slots_of(lists["items"], suppliers, settings)), suppliers)
