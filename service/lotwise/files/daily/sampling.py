"""A sample of a long item list, for a backtest that must not take hours."""

import random
from collections import Counter
from collections.abc import Sequence
from typing import Any

from .catalogue import Item
from .suppliers import MONEY

SEED = 0  # so that the same files give the same sample


def sample_of(items: Sequence[Item], size: int) -> list[Item]:
    """In the list's order. Items that could be read come first, and of those, the ones with a rule to compare."""
    shuffled = random.Random(SEED).sample(range(len(items)), len(items))
    shuffled.sort(key=lambda at: (items[at].error is not None, "current_rule" not in items[at].body))
    return [items[position] for position in sorted(shuffled[:size])]


def suppliers_of_sample(
    suppliers: Sequence[dict[str, Any]], items: Sequence[Item], sample: Sequence[Item]
) -> list[dict[str, Any]]:
    """A supplier's amounts shrink with its items, or a few would bear a whole delivery's cost and minimum."""
    listed, kept = (Counter(item.supplier for item in some) for some in (items, sample))
    shares = {name: count / listed[name] for name, count in kept.items()}
    return [
        {name: value * shares[supplier["id"]] if name in MONEY else value for name, value in supplier.items()}
        for supplier in suppliers
        if supplier["id"] in shares
    ]
