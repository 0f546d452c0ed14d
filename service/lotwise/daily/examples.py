"""The requests that the specification shows. The sales are made up."""

from ..wire import Json

MILK: Json = {
    "id": "MILK-1L",
    "parameters": {
        "unit_cost": 0.62,
        "selling_price": 0.99,
        "ordering_cost": 6,
        "holding_rate": 0.25,
        "freshest_first_share": 0.3,
    },
    "constraints": {"shelf_life_days": 8, "order_multiple": 12},
    "payment_terms": "net 14",
    "lead_time_days": 1,
    "order_weekdays": ["mon", "wed", "fri"],
    "closed_weekdays": ["sun"],
    "sales": {
        "start": "2026-01-26",
        "quantities": [
            *(121, 104, 117, 131, 168, 204, 0),
            *(109, 126, 98, 140, 155, 187, 0),
            *(133, 111, 122, 118, 176, 221, 0),
            *(115, 97, 128, 137, 149, 196, 0),
            *(124, 119, 106, 129, 171, 209, 0),
        ],
    },
}
RULES_EXAMPLE: Json = {"items": [MILK]}
PLAN_EXAMPLE: Json = {"date": "2026-03-02", "items": [MILK | {"stock": [{"quantity": 156, "age_days": 2}]}]}
BACKTEST_EXAMPLE: Json = {
    "start": "2026-02-09",
    "warm_up_days": 7,
    "items": [MILK | {"current_rule": {"reorder_point": 400, "order_up_to": 900}}],
}
