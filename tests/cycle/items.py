from tests.support import harris

BREAKS = [
    {"name": "from 400", "unit_cost": 0.72, "min_order_quantity": 400},
    {"name": "from 800", "unit_cost": 0.68, "min_order_quantity": 800},
]


def limited(request=None, **constraints):
    return (request or harris()) | {"constraints": constraints}
