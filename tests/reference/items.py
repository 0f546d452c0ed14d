"""Seeded random requests, over wider ranges than those of tests/data."""

import numpy as np


def random_request(seed, purchasing=False):
    rng = np.random.default_rng([seed, purchasing])

    def between(low, high):
        return float(f"{np.exp(rng.uniform(np.log(low), np.log(high))):.4g}")

    def chance(p):
        return rng.random() < p

    cycle, cost, demand = between(3e-4, 4), between(0.01, 1e4), between(0.5, 1e7)  # the cycle is only a scale
    holding = cost * between(0.005, 1.5)
    p = {
        "ordering_cost": holding * demand * cycle**2 / 2 * between(0.3, 10),
        "unit_cost": cost,
        "selling_price": cost * between(0.8, 5),
        "demand_rate": demand,
        **({"holding_cost": holding} if chance(0.7) else {"holding_rate": holding / cost}),
    }
    if chance(0.85):
        p["credit_period"] = min(cycle * between(0.02, 8), 5)
    if chance(0.9):
        p |= {"interest_charged_rate": between(0.005, 1), "interest_earned_rate": between(0.002, 0.6)}
    if chance(0.3):
        p["interest_earned_until"] = "stockout"
    if chance(0.3):
        p["demand_shape"] = between(0.2, 6) if chance(0.85) else 2
    rising = p.get("demand_shape", 1) > 1.7  # then a negative term would end demand at once
    if chance(0.45):
        p["demand_slope"] = demand / cycle * between(0.01, 10) * (-0.3 if chance(0.4) and not rising else 1)
    if chance(0.3):
        sign = -1 if chance(0.45) and (not rising or "demand_slope" in p) else 1
        p["demand_curvature"] = demand / cycle**2 * between(0.003, 5) * sign
    if chance(0.3):
        p["stock_sensitivity"] = between(0.01, 4)
    if chance(0.7):
        shape = between(0.2, 30) if chance(0.7) else int(rng.integers(1, 4))
        p |= {
            "deterioration_shape": shape,
            "deterioration_scale": between(1e-3, 3) / (cycle * between(0.4, 3)) ** shape,
        }
        if chance(0.45):
            p["deterioration_delay"] = min(cycle * between(0.02, 3), 2)
        if chance(0.35):
            p["salvage_fraction"] = between(0.02, 0.98)
    if chance(0.25):
        p["holding_cost_slope"] = holding / cycle * between(0.01, 10)
    if chance(0.55):
        p["shortage_cost"] = holding * between(0.02, 500)
        if chance(0.6):
            p |= {"backlog_impatience": between(0.01, 100) / cycle, "lost_sale_cost": cost * between(1e-3, 3)}
    if chance(0.35):
        p["inflation_rate"] = between(0.003, 1.5)
    request = {"model": "general", "parameters": p}
    if not purchasing:
        return request

    quantity, days = demand * cycle, cycle * 365
    choices = {
        "min_order_quantity": (0.3, quantity * between(0.1, 4)),
        "max_order_quantity": (0.25, quantity * between(0.2, 8)),
        "order_multiple": (0.5, quantity * between(0.005, 2)),
        "shelf_life_days": (0.3, days * between(0.1, 4)),
        "min_cycle_days": (0.15, days * between(0.1, 2.5)),
        "max_cycle_days": (0.2, min(days * between(0.3, 20), 7300)),
        "credit_case": (0.08, "due_before_stockout" if chance(0.5) else "due_after_stockout"),
    }
    request["constraints"] = {name: value for name, (share, value) in choices.items() if chance(share)}
    if chance(0.25):
        request["objective"] = "profit"
    offers = [
        {
            "name": "pallet",
            "unit_cost": cost * (1 - between(1e-3, 0.1)),
            "min_order_quantity": quantity * between(0.5, 5),
        },
        {
            "name": "early",
            "unit_cost": cost * (1 - between(1e-3, 0.03)),
            "credit_period_days": days * between(0.01, 0.5),
        },
        {"name": "late", "unit_cost": cost * between(1, 1.02), "credit_period_days": min(days * between(1, 9), 1825)},
    ]
    if chance(0.35):
        request["offers"] = [offer for offer in offers if chance(0.6)]
    return request


def random_credit_request(seed):
    """An item with instalments, and perhaps an advance, customer credit and offers with terms of their own."""
    request = random_request(seed, purchasing=seed % 2 == 1)
    rng, p = np.random.default_rng([seed, 2]), request["parameters"]
    holding = p.get("holding_cost") or p["holding_rate"] * p["unit_cost"]
    cycle = (2 * p["ordering_cost"] / (holding * p["demand_rate"])) ** 0.5 / 2

    def days(low, high):
        return float(f"{np.clip(365 * cycle * rng.uniform(low, high), -1000, 1800):.3g}")

    def payments():
        shares = rng.dirichlet(np.ones(rng.integers(1, 5))) * 0.96 + 0.01
        return [{"share": share / shares.sum(), "days": days(-0.6, 2.5)} for share in shares.tolist()]

    p.pop("credit_period", None)
    request["payments"] = payments()
    if rng.random() < 0.5:
        p["customer_credit_days"] = days(0, 1)
    offers = request.setdefault("offers", [])
    if rng.random() < 0.4:
        freight = p["ordering_cost"] * rng.choice([0, 0, 0.5])
        least = p["demand_rate"] * cycle * rng.uniform(0.2, 4)
        offers.append({"name": "freight", "ordering_cost": float(freight), "min_order_quantity": least})
    if rng.random() < 0.3:
        offers.append({"name": "deposit", "unit_cost": p["unit_cost"] * 0.995, "payments": payments()})
    return request


def random_of_any_kind(seed):
    return random_credit_request(seed) if seed % 3 == 2 else random_request(seed, purchasing=seed % 2 == 1)
