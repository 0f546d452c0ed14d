"""The table of recipes in docs/erp.md, against a simulation of each ERP's rule. Quantities are exact fractions."""

import re
from fractions import Fraction
from itertools import product
from math import ceil, floor
from typing import NamedTuple

import pytest

from lotwise.erp.shop import MinMax
from lotwise.erp.tryton.levels import Levels, levels_of, rule_of
from lotwise.erp.tryton.measures import Unit
from tests.support import ROOT


def up(quantity, pack):
    return ceil(quantity / pack) * pack


def tryton(fields, forecast):
    """stock_supply's compute_request, then purchase_product_quantity's adapt_quantity."""
    assert fields["Minimal Quantity"] <= fields["Target Quantity"]
    if forecast >= fields["Minimal Quantity"]:
        return 0
    wanted = max(fields["Target Quantity"] - forecast, fields["the supplier's Minimal Quantity"])
    return up(wanted, fields["the supplier's Rounding Quantity"])


def odoo_17_and_19(fields, forecast):
    """stock.warehouse.orderpoint's quantity to order."""
    if forecast >= fields["Min"]:
        return 0
    return up(max(fields["Min"], fields["Max"]) - forecast, fields["Multiple"])


def odoo_18(fields, forecast):
    if forecast >= fields["Min"] or fields["Max"] == 0:
        return odoo_17_and_19(fields, forecast)
    return floor((max(fields["Min"], fields["Max"]) - forecast) / fields["Multiple"]) * fields["Multiple"]


def erpnext(fields, projected):
    """stock/reorder_item.py, with a purchase unit that must be a whole number."""
    level, quantity = fields["Re-order Level"], fields["Re-order Qty"]
    if not (level or quantity) or projected > level:
        return 0
    return up(max(quantity, level - projected), fields["the purchase unit's Conversion Factor"])


def business_central(fields, projected):
    """The policy Maximum Qty., then the order modifiers."""
    if projected > fields["Reorder Point"]:
        return 0
    wanted = max(fields["Maximum Inventory"], fields["Reorder Point"]) - projected
    return up(max(wanted, fields["Minimum Order Quantity"]), fields["Order Multiple"])


ERPS = {
    "Tryton": tryton,
    "Odoo 17 and 19": odoo_17_and_19,
    "Odoo 18": odoo_18,
    "ERPNext": erpnext,
    "Business Central": business_central,
}


def documented():
    """For each ERP, its style and the formula of each field."""
    recipes = {}
    rows = re.findall(
        r"^\| ?([^|]*?) \| ?`?(\w*)`? \| ([^|]+) \| `([^|]+)` \|$", (ROOT / "docs/erp.md").read_text(), re.M
    )
    for erp, style, field, formula in rows:
        if erp:
            formulas = {}
            recipes[erp] = style, formulas
        formulas[field] = formula
    return recipes


RECIPES = documented()


class Rule(NamedTuple):
    reorder_point: Fraction
    order_up_to: Fraction
    order_quantity: Fraction
    min_order_quantity: Fraction
    pack: Fraction
    step: Fraction

    def orders(self, style, position):
        """As docs/daily.md defines a rule."""
        fixed = max(self.order_quantity, self.reorder_point - position)
        wanted = self.order_up_to - position if style == "min_max" else fixed
        if position > self.reorder_point or wanted <= 0:
            return 0
        return up(max(wanted, self.min_order_quantity), self.pack)

    def positions(self):
        return [self.step * count for count in range(-15, int(self.order_up_to / self.step) + 15)]


def rules():
    for step, point, gap, pack, least in product((1, Fraction(1, 100)), (0, 7, 24), (0, 1, 12, 29), (1, 12), (0, 20)):
        quantity = up(Fraction(max(gap, least, 1)), pack)
        yield Rule(*(Fraction(step) * count for count in (point, point + gap, quantity, least, pack, 1)))


def fields_for(erp, rule):
    return {field: eval(formula, rule._asdict()) for field, formula in RECIPES[erp][1].items()}


def test_every_erp_has_a_recipe():
    assert RECIPES.keys() == ERPS.keys()


@pytest.mark.parametrize("erp", ERPS)
def test_a_recipe_orders_what_the_rule_means_at_every_position(erp):
    for rule in rules():
        if erp.startswith("Odoo") and rule.order_up_to - rule.reorder_point < rule.min_order_quantity:
            rule = rule._replace(pack=up(rule.min_order_quantity, rule.pack))  # the page's way around a minimum
        fields = fields_for(erp, rule)
        ours = [rule.orders(RECIPES[erp][0], position) for position in rule.positions()]
        assert [ERPS[erp](fields, position) for position in rule.positions()] == ours, rule


@pytest.mark.parametrize("erp", ERPS)
def test_a_steady_booked_quantity_comes_off_each_level(erp):
    booked, rule = 5, Rule(*map(Fraction, (24, 53, 36, 0, 12, 1)))
    fields = fields_for(erp, rule._replace(reorder_point=24 - booked, order_up_to=53 - booked))
    ours = [rule.orders(RECIPES[erp][0], position) for position in rule.positions()]
    assert [ERPS[erp](fields, position - booked) for position in rule.positions()] == ours


def test_the_pages_example_orders_one_pack_where_levels_copied_as_they_are_do_not():
    rule = Rule(*map(Fraction, (24, 36, 12, 0, 12, 1)))
    assert [ERPS[erp](fields_for(erp, rule), 24) for erp in ERPS] == [12] * len(ERPS)
    assert fields_for("Odoo 18", rule) == {"Min": 25, "Max": 47, "Multiple": 12}
    copied = {"Min": 24, "Max": 36, "Multiple": 12}
    assert [odoo_17_and_19(copied, position) for position in (24, 23)] == [0, 24]


def test_the_connector_follows_the_recipe_for_tryton():
    for rule in rules():
        fields, unit = fields_for("Tryton", rule), Unit(1, "u", Fraction(1), rule.step)
        levels = levels_of(MinMax(float(rule.reorder_point), float(rule.order_up_to)), unit)
        assert levels == (float(fields["Minimal Quantity"]), float(fields["Target Quantity"]))


@pytest.mark.parametrize(
    ("rule", "step", "levels"),
    [
        ((12.3456, 20.001), "0.01", (12.35, 20.01)),
        ((0.1 + 0.2, 0.7 - 0.1), "0.01", (0.31, 0.6)),
        ((7.5, 20.2), "1", (8, 21)),
        ((-1, 0), "1", (0, 0)),
        ((1.0, 2.1), "0.25", (1.25, 2.25)),
    ],
)
def test_levels_have_no_more_digits_than_their_unit(rule, step, levels):
    assert levels_of(MinMax(*rule), Unit(1, "u", Fraction(1), Fraction(step))) == levels


def test_an_order_point_is_read_back_as_a_rule():
    assert rule_of(Levels(12.35, 20), Unit(1, "kg", Fraction(1), Fraction("0.01"))) == (12.34, 20)
