"""Runnable examples: two realistic items, and each paper's own with the result that it prints."""

from ..wire import Json

BEFORE, AFTER = "due_before_stockout", "due_after_stockout"

YOGURT: Json = {
    "id": "YOG-150",
    "model": "general",
    "parameters": {
        "ordering_cost": 45,
        "unit_cost": 0.8,
        "selling_price": 1.4,
        "demand_rate": 52000,
        "holding_rate": 0.25,
        "deterioration_scale": 40,
        "deterioration_shape": 2,
        "credit_period_days": 30,
        "interest_charged_rate": 0.12,
        "interest_earned_rate": 0.04,
    },
    "constraints": {"order_multiple": 24, "shelf_life_days": 21},
    "offers": [{"name": "pallet", "unit_cost": 0.78, "min_order_quantity": 2400}],
    "lead_time_days": 3,
}
COFFEE: Json = {
    "id": "COFFEE-1KG",
    "model": "general",
    "parameters": {
        "ordering_cost": 120,
        "unit_cost": 11.4,
        "selling_price": 19.9,
        "demand_rate": 1850,
        "holding_rate": 0.18,
        "deterioration_scale": 0.1,
        "shortage_cost": 6,
        "backlog_impatience": 4,
        "lost_sale_cost": 2,
        "interest_charged_rate": 0.12,
        "interest_earned_rate": 0.04,
    },
    "payment_terms": "2/10 net 60",
    "lead_time_days": 14,
}

# fmt: off
WEIBULL_DEMAND = {
    "ordering_cost": 10, "holding_cost": 20, "unit_cost": 100, "shortage_cost": 50, "demand_rate": 0.2,
    "demand_shape": 0.5, "interest_charged_rate": 0.2, "interest_earned_rate": 0.1, "credit_period": 0.08333}
WEIBULL_SALVAGE = {
    "ordering_cost": 500, "unit_cost": 40, "holding_cost": 4, "selling_price": 100, "deterioration_scale": 0.4,
    "deterioration_shape": 20, "deterioration_delay": 0.6, "salvage_fraction": 0.4, "demand_rate": 1000,
    "interest_charged_rate": 0.16, "interest_earned_rate": 0.04, "credit_period": 0.0548}
LINEAR = {
    "ordering_cost": 100, "unit_cost": 25, "selling_price": 40, "interest_charged_rate": 0.15,
    "interest_earned_rate": 0.12, "credit_period": 0.08, "deterioration_scale": 0.04, "deterioration_shape": 2,
    "demand_rate": 1000, "demand_slope": 0.05, "holding_cost": 5, "holding_cost_slope": 0.05, "shortage_cost": 8,
    "inflation_rate": 0.01}
QUADRATIC = {
    "demand_rate": 100, "demand_slope": 200, "demand_curvature": 400, "ordering_cost": 30, "unit_cost": 20,
    "selling_price": 40, "holding_cost": 6, "interest_charged_rate": 0.12, "interest_earned_rate": 0.09,
    "credit_period_days": 30, "deterioration_scale": 0.04, "deterioration_shape": 0.4}
STOCK_DEPENDENT = {
    "ordering_cost": 200, "demand_rate": 1000, "stock_sensitivity": 0.3, "demand_slope": 0.4, "unit_cost": 200,
    "holding_cost": 12, "shortage_cost": 30, "lost_sale_cost": 15, "interest_earned_rate": 0.13,
    "interest_charged_rate": 0.15, "deterioration_scale": 0.08, "backlog_impatience": 2, "credit_period_days": 10}

# The name, the parameters, then as printed: the credit case, t1, T, Q and the cost.
PRINTED: dict[str, list[tuple[str, Json, str, float | None, float, float | None, float]]] = {
    "weibull_demand": [
        ("Example 1, case 1", WEIBULL_DEMAND, BEFORE, 1.12921, 1.78717, None, 7.19826),
        ("Example 1, case 2", WEIBULL_DEMAND | {"credit_period": 1.25}, AFTER, 1.19116, 1.65585, None, 6.24331),
        ("Example 2, case 1", WEIBULL_DEMAND | {"demand_shape": 1.5, "credit_period": 0.5},
         BEFORE, 1.82819, 2.73349, None, 11.4358),
        ("Example 2, case 2", WEIBULL_DEMAND | {"demand_shape": 1.5, "credit_period": 2.08333},
         AFTER, 2.05254, 2.8674, None, 9.43774),
    ],
    "weibull_salvage": [
        ("Example 1", WEIBULL_SALVAGE, BEFORE, None, 0.311205, None, 2885.5),
        ("Example 2", WEIBULL_SALVAGE | {"interest_earned_rate": 0.01, "credit_period": 0.4},
         AFTER, None, 0.223618, None, 1394.12),
    ],
    "linear_demand_inflation": [
        ("Example, case I", LINEAR, BEFORE, 0.1155, 0.2099, 209.9216, 753.3544),
        ("Example, case II", LINEAR | {"credit_period": 0.18}, AFTER, 0.1301, 0.1879, 187.9302, 461.7638),
    ],
    "quadratic_demand": [
        ("Example 1", QUADRATIC, BEFORE, None, 0.194007, 24.5088, 286.219),
        ("Example 2", QUADRATIC | {"holding_cost": 30, "credit_period_days": 90},
         AFTER, None, 0.117871, 13.561, 577.169),
    ],
    "stock_dependent_demand": [
        ("Example 1", STOCK_DEPENDENT, BEFORE, 0.2881, 0.6468, None, 2846.87),
        ("Example 2", STOCK_DEPENDENT | {"unit_cost": 20, "holding_cost": 1.2, "credit_period_days": 35},
         BEFORE, 0.2883, 0.03066, None, 1724.92),
    ],
}
# fmt: on


def examples_of(model: str) -> list[Json]:
    if model == "general":
        return [
            {"name": "Yogurt, with a pallet price", "request": YOGURT},
            {"name": "Coffee, with backorders and a cash discount", "request": COFFEE},
        ]
    examples = []
    for name, parameters, case, *figures in PRINTED[model]:
        names = ("stockout_time", "cycle_time", "order_quantity", "total_cost")
        printed = {key: value for key, value in zip(names, figures, strict=True) if value is not None}
        constraints = {"credit_case": case}
        request = {"model": model, "formulation": "published", "parameters": parameters, "constraints": constraints}
        examples.append({"name": name, "request": request, "printed": printed | constraints})
    return examples
