"""The daily model as docs/daily.md words it, one lot at a time. It shares no code with Lotwise."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil, exp, floor, inf

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


@dataclass
class Lot:
    quantity: float
    delivered: date
    terms: dict


class PlainShelf:
    def __init__(self, item, start):
        self.item, self.given, self.limits = item, Counter(item["parameters"]), item.get("constraints", {})
        self.waiting, self.books = item.get("backorders", 0), Counter()
        self.lots = [
            Lot(lot["quantity"], start - timedelta(lot["age_days"]), self.terms(lot.get("offer")))
            for lot in sorted(item.get("stock", []), key=lambda lot: -lot["age_days"])
        ]
        self.coming = [
            Lot(order["quantity"], date.fromisoformat(order["due"]), self.terms(order.get("offer")))
            for order in item.get("open_orders", [])
        ]

    def terms(self, name):
        listed = {
            "unit_cost": self.given["unit_cost"],
            "ordering_cost": self.given["ordering_cost"],
            "payments": self.item.get("payments", [{"share": 1, "days": self.given["credit_period_days"]}]),
        }
        return listed | next((offer for offer in self.item.get("offers", []) if offer["name"] == name), {})

    def mix(self, terms, at_period):
        return sum(p["share"] * at_period(p["days"] - self.given["customer_credit_days"]) for p in terms["payments"])

    def rule_order(self, rule):
        position = sum(lot.quantity for lot in self.lots + self.coming) - self.waiting
        if position > rule["reorder_point"]:
            return 0
        need = rule["order_up_to"] - position if "order_up_to" in rule else rule["reorder_point"] - position
        need = max(need, rule.get("order_quantity", 0), self.limits.get("min_order_quantity", 0))
        most = self.limits.get("max_order_quantity", 1e18)
        if pack := self.limits.get("order_multiple"):
            need, most = ceil(need / pack - 1e-9) * pack, floor(most / pack) * pack
        return min(need, most)

    def deliver(self, today):
        for lot in [lot for lot in self.coming if lot.delivered == today]:
            filled = min(lot.quantity, self.waiting)
            self.waiting -= filled
            lot.quantity -= filled
            self.books["purchase_saving"] -= filled * (self.given["unit_cost"] - lot.terms["unit_cost"])
            self.coming.remove(lot)
            self.lots.append(lot)

    def order(self, today, quantity, offer=None):
        terms, due = self.terms(offer), today + timedelta(ceil(self.item.get("lead_time_days", 0)))
        while WEEKDAYS[due.weekday()] not in self.item.get("delivery_weekdays", WEEKDAYS) or str(due) in self.item.get(
            "no_delivery_dates", []
        ):
            due += timedelta(1)
        self.coming.append(Lot(quantity, due, terms))
        self.books["ordering"] += terms["ordering_cost"]
        rate = terms["unit_cost"] * self.given["interest_charged_rate"] / 365
        self.books["interest_charged"] += quantity * rate * self.mix(terms, lambda period: max(-period, 0))
        self.deliver(today)

    def serve(self, lots, wanted, today):
        for lot in lots:
            sold, age = min(lot.quantity, wanted), (today - lot.delivered).days
            lot.quantity -= sold
            wanted -= sold
            banked = self.mix(lot.terms, lambda period, age=age: max(period - age, 0))
            self.books["interest_earned"] -= (
                sold * self.given["selling_price"] * self.given["interest_earned_rate"] / 365 * banked
            )
            self.books["purchase_saving"] -= sold * (self.given["unit_cost"] - lot.terms["unit_cost"])
        return wanted

    def sell(self, today, demand):
        """What was missing."""
        choosy = self.given["freshest_first_share"] * demand
        missing = self.serve(self.lots[::-1], choosy, today) + self.serve(self.lots, demand - choosy, today)
        if self.given["shortage_cost"]:
            self.waiting += missing
            self.books["shortage"] += self.waiting * self.given["shortage_cost"] / 365
        else:
            margin = self.given["selling_price"] - self.given["unit_cost"]
            self.books["lost_sales"] += missing * (margin + self.given["lost_sale_cost"])
        return missing

    def spoilage(self, age):
        years = max(age - self.given["deterioration_delay_days"], 0) / 365
        return self.given["deterioration_scale"] * years ** (self.given["deterioration_shape"] or 1)

    def evening(self, today):
        for lot in self.lots:
            age, cost = (today - lot.delivered).days, lot.terms["unit_cost"]
            expires = age + 1 >= self.limits.get("shelf_life_days", inf)
            spoiled = lot.quantity * (1 if expires else 1 - exp(self.spoilage(age) - self.spoilage(age + 1)))
            lot.quantity -= spoiled
            financed = self.mix(lot.terms, lambda period, age=age: min(max(age + 1 - period, 0), 1))
            self.books["deterioration"] += spoiled * cost
            self.books["salvage"] -= spoiled * cost * self.given["salvage_fraction"]
            self.books["holding"] += (
                lot.quantity * (self.given["holding_cost"] + self.given["holding_rate"] * cost) / 365
            )
            self.books["interest_charged"] += lot.quantity * cost * self.given["interest_charged_rate"] / 365 * financed
        self.lots = [lot for lot in self.lots if lot.quantity > 1e-9]

    def is_order_day(self, today):
        return WEEKDAYS[today.weekday()] in self.item.get("order_weekdays", WEEKDAYS)

    def is_closed(self, today):
        closed_weekdays = self.item.get("closed_weekdays", [])
        return WEEKDAYS[today.weekday()] in closed_weekdays or str(today) in self.item.get("closed_dates", [])

    def yearly_costs(self, days):
        return {name: cost * 365 / days for name, cost in self.books.items()}
