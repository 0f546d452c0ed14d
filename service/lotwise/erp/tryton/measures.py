"""Units and currencies. Sums are done in fractions, since Tryton refuses a figure with one digit too many."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor, gcd, lcm

from .client import Client, Record

SIGNIFICANT_DIGITS = 12  # what lies beyond these in a float is taken for noise


def exact(number: float | Decimal) -> Fraction:
    return Fraction(f"{number:.{SIGNIFICANT_DIGITS}g}")


def common_multiple(first: Fraction, second: Fraction) -> Fraction:
    return Fraction(lcm(first.numerator, second.numerator), gcd(first.denominator, second.denominator))


def round_up(quantity: Fraction, step: Fraction) -> Fraction:
    return ceil(quantity / step) * step


def round_down(quantity: Fraction, step: Fraction) -> Fraction:
    return floor(quantity / step) * step


@dataclass(frozen=True)
class Unit:
    id: int
    symbol: str
    size: Fraction  # in the base unit of its category
    step: Fraction  # Tryton keeps quantities as multiples of this


def unit_of(record: Record) -> Unit:
    """Of a unit's factor and its inverse, the rate, the shorter one is exact and the other is rounded."""
    factor, rate = record["factor"], record["rate"]
    size = exact(factor) if len(str(factor)) <= len(str(rate)) else 1 / exact(rate)
    step = common_multiple(exact(record["rounding"]), Fraction(1, 10 ** record["digits"]))
    return Unit(record["id"], record["symbol"], size, step)


def read_units(client: Client) -> dict[int, Unit]:
    records = client.by_id("product.uom", [], "symbol factor rate rounding digits")
    return {unit_id: unit_of(record) for unit_id, record in records.items()}


@dataclass(frozen=True)
class Currency:
    id: int
    code: str
    rate: Decimal | None  # today's

    def converts_to(self, other: "Currency") -> bool:
        return self == other or bool(self.rate and other.rate)

    def convert(self, amount: Fraction, other: "Currency") -> Fraction:
        if self == other:
            return amount
        assert self.rate is not None
        assert other.rate is not None
        return amount * Fraction(other.rate) / Fraction(self.rate)


def read_currencies(client: Client, ids: set[int]) -> dict[int, Currency]:
    records = client.by_id("currency.currency", [["id", "in", sorted(ids)]], "code rate")
    return {key: Currency(key, record["code"], record["rate"] or None) for key, record in records.items()}
