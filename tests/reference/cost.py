"""The cost of a policy, by nested tanh-sinh quadrature of the defining integrals."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, exprel

FINE, ROUGH = 1 / 32, 1 / 8


def abscissae(step):
    return np.arange(-5.25, 3.5, step)


@cache
def complement(step):
    """1 less each node, without the cancellation."""
    return expit(-np.pi * np.sinh(abscissae(step)))


@cache
def rule(step):
    """Nodes on (0, 1), which reach within 1e-130 of the start, and their weights."""
    s = abscissae(step)
    y = np.pi * np.sinh(s)
    return expit(y), step * np.pi * np.cosh(s) * expit(y) * expit(-y)


def instalments(request, offer):
    """Each payment's share w and period M, which is its days less the customers' credit."""
    p = request["parameters"]
    customers = p.get("customer_credit_days", 0)
    if "credit_period_days" in offer:
        payments = [{"share": 1, "days": offer["credit_period_days"]}]
    elif "payments" in offer or "payments" in request:
        payments = offer.get("payments") or request["payments"]
    elif "credit_period" in p:
        return [(1, (p["credit_period"] * 365 - customers) / 365 if customers else p["credit_period"])]
    else:
        payments = [{"share": 1, "days": p.get("credit_period_days", 0)}]
    total = sum(payment["share"] for payment in payments)
    return [(payment["share"] / total, (payment["days"] - customers) / 365) for payment in payments]


@dataclass
class Item:
    """A request under one of its offers (None for the list terms)."""

    request: dict
    offer: dict | None = None

    def __post_init__(self):
        p, offer, model = self.request["parameters"], self.offer or {}, self.request["model"]
        self.limits = self.request.get("constraints", {})
        self.a, self.list_cost = p["demand_rate"], p["unit_cost"]
        self.A = offer.get("ordering_cost", p["ordering_cost"])
        self.C, self.P = offer.get("unit_cost", self.list_cost), p.get("selling_price", self.list_cost)
        self.k, self.b, self.c = p.get("demand_shape", 1), p.get("demand_slope", 0), p.get("demand_curvature", 0)
        self.sigma, self.R = p.get("stock_sensitivity", 0), p.get("inflation_rate", 0)
        self.h = p.get("holding_cost", 0) + p.get("holding_rate", 0) * self.C
        self.h1, self.v = p.get("holding_cost_slope", 0), p.get("salvage_fraction", 0)
        self.alpha, self.beta = p.get("deterioration_scale", 0), p.get("deterioration_shape", 1)
        self.gamma = p.get("deterioration_delay", p.get("deterioration_delay_days", 0) / 365)
        self.s, self.delta = p.get("shortage_cost"), p.get("backlog_impatience", 0)
        self.pi = p.get("lost_sale_cost", 0)
        self.instalments = instalments(self.request, offer)
        self.dues = sorted({max(period, 0) for _, period in self.instalments})
        self.M = self.dues[-1]
        self.advance = sum(share * max(-period, 0) for share, period in self.instalments)
        self.Ic, self.Ie = p.get("interest_charged_rate", 0), p.get("interest_earned_rate", 0)
        self.to_stockout = p.get("interest_earned_until") == "stockout" or model in (
            "weibull_demand",
            "stock_dependent_demand",
        )
        self.margin = self.P - self.list_cost if self.request.get("objective") == "profit" else 0
        self.least = max(self.limits.get("min_order_quantity", 0), offer.get("min_order_quantity", 0))
        self.most = self.limits.get("max_order_quantity", np.inf)
        self.default_horizon = 20 if model == "weibull_demand" else 5
        self.demand_end = self.first_zero_of_demand()
        self.horizon = min(self.limits.get("max_cycle_days", self.default_horizon * 365) / 365, self.demand_end)

    def demand(self, t):
        return self.a * self.k * np.maximum(t, 1e-300) ** (self.k - 1) + self.b * t + self.c * t * t

    def first_zero_of_demand(self):
        if self.b >= 0 and self.c >= 0:
            return np.inf
        t = np.geomspace(1e-40, 100, 40001)
        below = np.flatnonzero(self.demand(t) < 0)
        return brentq(self.demand, t[below[0] - 1], t[below[0]], xtol=1e-300) if len(below) else np.inf

    def decay(self, age):
        return self.alpha * np.maximum(age, 0) ** self.beta if self.alpha else 0 * age

    def discounted_time(self, start, end):
        return np.exp(-self.R * start) * (end - start) * exprel(-self.R * (end - start))

    def stock(self, start, offset, t1, step=FINE):
        """I(t) = ∫ D(u) exp(σ(u − t) + Θ(u) − Θ(t)) du over [t, t1], at t = start + offset."""
        x, w = rule(step)
        t, age = (start + offset)[:, None], (start - self.gamma + offset)[:, None]
        fresh = np.clip(min(self.gamma, t1) - t, 0, None)
        total = (self.demand(t + fresh * x) * np.exp(self.sigma * fresh * x) * fresh) @ w if start < self.gamma else 0
        if t1 > self.gamma:
            first = np.maximum(age, 0)
            width = np.maximum(t1 - self.gamma - first, 0)
            ages = first + width * x
            growth = np.exp(self.sigma * (ages - age) + self.decay(ages) - self.decay(age))
            total = total + (self.demand(self.gamma + ages) * growth * width) @ w
        return total

    def stock_phase(self, t1, step=FINE):
        """Amounts per cycle."""
        x, w = rule(step)
        sums = dict.fromkeys(("holding", "spoiled", "spoiled_value", "financed", "earning", "sold", "max_stock"), 0.0)
        if t1 == 0:
            return sums
        for start, end in pairwise(sorted({0, t1, *(min(cut, t1) for cut in (*self.dues, self.gamma))})):
            offset, dt = (end - start) * x, (end - start) * w
            t, stock = start + offset, self.stock(start, offset, t1, step)
            worth, sales = np.exp(-self.R * t), self.demand(t) + self.sigma * stock
            sums["holding"] += dt @ ((self.h + self.h1 * t) * stock * worth)
            sums["sold"] += dt @ sales
            if start >= self.gamma and self.alpha:
                theta = self.alpha * self.beta * np.maximum(start - self.gamma + offset, 1e-300) ** (self.beta - 1)
                sums["spoiled"] += dt @ (theta * stock)
                sums["spoiled_value"] += dt @ (theta * stock * worth)
            for share, period in self.instalments:
                due = max(period, 0)
                until = max(due, t1) if self.to_stockout else due
                if start >= due:
                    sums["financed"] += share * (dt @ (stock * worth))
                if start < until:
                    sums["earning"] += share * (dt @ (sales * self.discounted_time(t, until)))
        sums["max_stock"] = self.stock(0, np.zeros(1), t1, step)[0]
        return sums

    def shortage_phase(self, t1, T, step=FINE):
        """Backorders, discounted waiting, lost units and their discounted sum. T may be an array."""
        x, w = rule(step)
        T = np.asarray(T)[..., None]
        span = T - t1
        u, wait = t1 + span * x, span * complement(step)
        staying = self.demand(u) / (1 + self.delta * wait) * span
        leaving = staying * self.delta * wait
        waiting = staying * np.exp(-self.R * u) * wait * exprel(-self.R * wait)
        return staying @ w, waiting @ w, leaving @ w, (leaving * np.exp(-self.R * u)) @ w

    def price(self, t1, T, step=FINE, stock=None):
        """Yearly costs by component, and quantities per cycle."""
        stock = stock or self.stock_phase(t1, step)
        backordered, waiting, lost, lost_value = self.shortage_phase(t1, T, step)
        sold = stock["sold"] + backordered
        per_cycle = {
            "ordering": self.A,
            "holding": stock["holding"],
            "deterioration": self.C * stock["spoiled_value"],
            "salvage": -self.v * self.C * stock["spoiled_value"],
            "shortage": (self.s or 0) * waiting,
            "lost_sales": self.pi * lost_value,
            "interest_charged": self.C
            * self.Ic
            * (stock["financed"] + self.advance * (stock["max_stock"] + backordered)),
            "interest_earned": -self.P * self.Ie * stock["earning"],
            "purchase_saving": -(self.list_cost - self.C) * sold,
            "margin": -self.margin * sold,
        }
        quantities = {
            "max_stock": stock["max_stock"],
            "backordered": backordered,
            "deteriorated": stock["spoiled"],
            "lost": lost,
            "sold": sold,
        }
        return {name: amount / T for name, amount in per_cycle.items()}, quantities
