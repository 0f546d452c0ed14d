"""A rule as the two levels of an order point, and back.

Tryton orders when its forecast is below the minimum, and a rule orders at its point as well. Quantities go in the
steps of their unit, so the minimum is the first step above the point.
"""

from typing import NamedTuple

from ..shop import MinMax
from .client import Client
from .measures import Unit, exact, round_down, round_up
from .site import Module, Site


class Levels(NamedTuple):
    min_quantity: float
    target_quantity: float


class OrderPoint(NamedTuple):
    id: int
    levels: Levels


def levels_of(rule: MinMax, unit: Unit) -> Levels:
    """Tryton refuses a minimum above the target. At the target there is nothing to order, so none is needed."""
    target = round_up(exact(rule.order_up_to), unit.step)
    minimum = round_down(exact(rule.reorder_point), unit.step) + unit.step
    return Levels(float(min(minimum, target)), float(target))


def rule_of(levels: Levels, unit: Unit) -> MinMax:
    return MinMax(float(round_up(exact(levels.min_quantity), unit.step) - unit.step), levels.target_quantity)


def read_order_points(client: Client, site: Site) -> dict[int, OrderPoint]:
    """By product."""
    if Module.SUPPLY not in site.modules:
        return {}
    domain = [["company", "=", site.company], ["location", "=", site.warehouse], ["type", "=", "purchase"]]
    return {
        record["product"]: OrderPoint(record["id"], Levels(record["min_quantity"], record["target_quantity"]))
        for record in client.records("stock.order_point", domain, "product min_quantity target_quantity")
    }
