"""What one unit of a given age costs or earns in a day."""

from .compiled import inline
from .records import Record, Shop


@inline
def unspoilt_share(shop: Shop, age: int) -> float:
    return shop.survival[min(age, len(shop.survival) - 1)]  # type: ignore[no-any-return]


@inline
def surviving_share(shop: Shop, lot: Record, age: int) -> float:
    """Of what is left of a lot in the evening, the share that is there in the morning."""
    return 0.0 if age + 1 >= lot.life else unspoilt_share(shop, age)


@inline
def interest_charged(deal: Record, age: int) -> float:
    """On a unit kept overnight: each instalment is financed for the part of the day after it falls due."""
    financed = 0.0
    for j in range(deal.instalments):
        financed += deal.shares[j] * min(max(age + 1 - deal.periods[j], 0.0), 1.0)
    return deal.charged * financed  # type: ignore[no-any-return]


@inline
def interest_earned(deal: Record, age: int) -> float:
    """On a unit sold from stock: the money is banked until each instalment falls due."""
    days_banked = 0.0
    for j in range(deal.instalments):
        days_banked += deal.shares[j] * max(deal.periods[j] - age, 0.0)
    return deal.earned * days_banked  # type: ignore[no-any-return]
