"""The fields that a column can hold. Those of a model follow from its schemas."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal, TypeAlias

from pydantic import BaseModel

from lotwise_schemas import Constraints, GeneralParameters
from lotwise_schemas.daily.items import CurrentRule, DailyConstraints, DailyItem, DailyParameters, Demand, Lot
from lotwise_schemas.evaluation import OrderQuantity
from lotwise_schemas.items import ItemRequest
from lotwise_schemas.numbers import SMALLEST, Number, numbers_of

Value: TypeAlias = float | str | tuple[str, ...] | None
# Where a field goes in a request's body: in one of its objects, at its top, or nowhere as it stands.
Place: TypeAlias = Literal["parameters", "constraints", "top", "aside"]


class Kind(Enum):
    NUMBER = auto()
    TEXT = auto()
    CHOICE = auto()  # one of a few words, such as a model's name
    WEEKDAYS = auto()
    SWITCH = auto()
    DATE = auto()


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    place: Place = "aside"
    number: Number | None = None

    @property
    def unit(self) -> str:
        return self.number.unit if self.number else ""

    @property
    def is_money(self) -> bool:
        return self.unit.startswith("money")

    @property
    def is_price(self) -> bool:
        """Whether it is money for each unit of the goods."""
        return self.unit.startswith("money per unit")

    @property
    def is_quantity(self) -> bool:
        return self.unit.startswith("units")


@dataclass(frozen=True)
class FieldSet:
    """What the item list of one model may hold."""

    fields: Mapping[str, Field]
    required: tuple[str, ...]
    is_daily: bool  # that model also takes names, currencies and demand by the day

    @classmethod
    def of(cls, parameters: type[BaseModel], *others: Iterable[Field], is_daily: bool = False) -> "FieldSet":
        groups = (QUALIFIERS, numbers_in(parameters, "parameters"), *others)
        required = tuple(name for name, info in parameters.model_fields.items() if info.is_required())
        return cls({field.name: field for group in groups for field in group}, required, is_daily)


def numbers_in(schema: type[BaseModel], place: Place, prefix: str = "") -> list[Field]:
    return [Field(prefix + name, Kind.NUMBER, place, number) for name, number in numbers_of(schema).items()]


def named(kind: Kind, place: Place, names: str) -> list[Field]:
    return [Field(name, kind, place) for name in names.split()]


def aside(name: str, number: Number) -> Field:
    return Field(name, Kind.NUMBER, "aside", number)


DISCOUNT = Number(
    "Discount", "share of the price", "What the supplier takes off.", high=0.99, too_high="5% is 0.05", share=True
)
# Columns that say how to read the others, or which rows belong together. They are also carried into the output.
QUALIFIERS = [
    *named(Kind.TEXT, "aside", "name warehouse variant supplier currency"),
    *named(Kind.TEXT, "aside", "stock_unit purchase_unit factor_unit pack_unit price_unit"),
    *named(Kind.SWITCH, "aside", "expiry_tracked"),
    *named(Kind.DATE, "aside", "valid_from valid_until"),
    aside("price_break", Number("Price break", "units", "The least quantity that earns the row's price.")),
    aside("purchase_factor", Number("Factor", "", "The stock units in one purchase unit.", low=SMALLEST)),
    aside("removal_days", Number("Removal", "days", "Goods are taken off sale this long before they expire.")),
    aside("discount", DISCOUNT),
]
QUALIFIER_NAMES = {field.name for field in QUALIFIERS}
CURRENT_QUANTITY = "current_order_quantity"

CYCLE = FieldSet.of(
    GeneralParameters,
    numbers_in(Constraints, "constraints"),
    numbers_in(ItemRequest, "top"),
    named(Kind.TEXT, "top", "id payment_terms"),
    named(Kind.CHOICE, "top", "model objective formulation"),
    named(Kind.CHOICE, "parameters", "interest_earned_until"),
    named(Kind.CHOICE, "constraints", "credit_case"),
    [aside(CURRENT_QUANTITY, OrderQuantity.__metadata__[0])],  # type: ignore[attr-defined]
)
DAILY = FieldSet.of(
    DailyParameters,
    numbers_in(DailyConstraints, "constraints"),
    numbers_in(DailyItem, "top"),
    named(Kind.TEXT, "top", "id payment_terms"),
    named(Kind.WEEKDAYS, "top", "order_weekdays delivery_weekdays closed_weekdays"),
    numbers_in(Demand, "aside"),
    numbers_in(CurrentRule, "aside", prefix="current_"),
    [aside("stock", numbers_of(Lot)["quantity"]), aside("demand_rate", numbers_of(GeneralParameters)["demand_rate"])],
    is_daily=True,
)
ALL_FIELDS = {**DAILY.fields, **CYCLE.fields}

# An ERP writes 0 where one of these is not set.
ZERO_IS_UNSET = {*Constraints.model_fields, *DailyConstraints.model_fields, "shortage_cost", "unit_cost"}
ZERO_IS_UNSET |= {"selling_price", CURRENT_QUANTITY, "current_order_up_to", "purchase_factor", "discount"}
# Where several columns hold one of these, a row takes the first that has a value. Other fields read one column.
FALLS_BACK = {"unit_cost", "selling_price", "shelf_life_days"}
# Ways of saying one thing. A row that gives one takes no default for the others.
CREDIT = ("credit_period", "credit_period_days", "payment_terms")
ALTERNATIVES = {
    name: group
    for group in (CREDIT, ("deterioration_delay", "deterioration_delay_days"), ("demand_rate", "daily_mean"))
    for name in group
}

# The lines of one item's price list may differ in these. The other fields describe the item itself.
OF_ONE_PRICE = ("price_break", "unit_cost", "discount", "valid_from", "valid_until")
# What an offer cannot change, so that lines which differ in it are solved apart.
OF_DELIVERY = ("lead_time_days", "order_multiple", "max_order_quantity", "purchase_unit", "purchase_factor")
OF_DELIVERY_DAYS = ("order_weekdays", "delivery_weekdays")
OF_VENDOR = ("supplier", "ordering_cost", "min_order_quantity", "currency", "price_unit", "pack_unit", "factor_unit")
OF_PRICE_LINE = {*OF_ONE_PRICE, *OF_DELIVERY, *OF_DELIVERY_DAYS, *OF_VENDOR, *CREDIT}
# Rows of one id that differ in these are different items.
OF_IDENTITY = ("id", "warehouse", "variant")
