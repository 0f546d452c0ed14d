"""Bad input, and input that is valid but strange."""

import json
import os
import random

import pytest

import lotwise
from tests.daily.shop import day, history, item
from tests.support import fields, refusal

GOOD = item(10, 3, {"shelf_life_days": 3})


@pytest.mark.parametrize(
    ("bad", "field", "words"),
    [
        (item(), "sales", "unless you give forecast or demand"),
        (item(10, 3, costs={"selling_price": 2}), "parameters.selling_price", "running out costs nothing"),
        (item(10, 3, costs={"demand_rate": 9}), "parameters.demand_rate", "is not a field"),
        (item(demand={"probabilities": [0.5, 0.4]}), "demand.probabilities", "sum to 0.9"),
        (item(sales={"start": "2.3.2026", "quantities": [1]}), "sales.start", "such as 2026-03-31"),
        (item(sales={"start": day(-9), "quantities": [1, True]}), "sales.quantities.1", "must be a number"),
        (item(sales={"start": day(-9), "quantities": [1, float("nan")]}), "sales.quantities.1", "finite"),
        (item(sales=history([None, None])), "sales", "no known open day"),
        (item(sales=history([1] * 7501)), "sales.quantities", "LOTWISE_MAX_HISTORY_DAYS"),
        (GOOD | {"lead_time_days": 401}, "lead_time_days", "LOTWISE_MAX_LEAD_TIME_DAYS"),
        (GOOD | {"stock": [{"quantity": 1, "age_days": 0}] * 1001}, "stock", "LOTWISE_MAX_LOTS"),
        (GOOD | {"stock": [{"quantity": 1, "offer": "pallet"}]}, "stock.0.offer", "not one of the item's offers"),
        (GOOD | {"order_weekdays": ["monday"]}, "order_weekdays.0", "mon"),
        (GOOD | {"supplier": "dary"}, "supplier", "did you mean dairy?"),
        (GOOD | {"supplier": "broken"}, "suppliers.1.ordering_cost", "its supplier broken"),
        (GOOD | {"payment_terms": "whenever"}, "payment_terms", "net 30"),
    ],
)
def test_a_bad_item_fails_alone_with_the_field_and_the_fix(bad, field, words):
    suppliers = [{"id": "dairy"}, {"id": "broken", "ordering_cost": -1}]
    good, failed = lotwise.plan({"items": [GOOD, bad], "suppliers": suppliers, "date": day(0)}).results
    assert good.result.order_quantity > 0
    assert [fault.field for fault in failed.error.errors] == [field]
    assert words in failed.error.message


def test_a_bad_supplier_is_reported_though_no_item_names_it():
    answer = lotwise.plan({"items": [GOOD], "suppliers": [{"id": "broken", "ordering_cost": -1}], "date": day(0)})
    (warning,) = answer.purchase_orders[0].warnings
    assert (warning.code, "ordering_cost" in warning.message) == ("invalid_supplier", True)


def test_a_request_without_its_date_is_refused():
    assert fields(refusal(lotwise.plan, {"items": [GOOD]})) == ["date"]
    assert fields(refusal(lotwise.backtest, {"items": [GOOD], "start": 20260302})) == ["start"]


def strange_item(seed):
    draw = random.Random(seed)

    def size():
        return draw.choice([1e-9, 1e-3, 0.4, 1, 7, 300, 1e6, 1e14])

    def some(chance, **fields):
        return {name: value for name, value in fields.items() if draw.random() < chance}

    scale = size()
    sales = [
        draw.choice([0, 0, None, scale, scale * draw.random(), size()]) for _ in range(draw.choice([3, 9, 40, 800]))
    ]
    costs = some(
        0.4, ordering_cost=size(), unit_cost=size(), lost_sale_cost=size(), shortage_cost=size(), holding_rate=0
    )
    costs |= some(
        0.3, deterioration_scale=size(), deterioration_shape=draw.choice([0.01, 1, 3, 100]), freshest_first_share=1
    )
    limits = some(0.3, min_order_quantity=size(), max_order_quantity=size(), order_multiple=size())
    limits |= some(0.3, min_fill_rate=draw.choice([0.01, 0.9, 1]))
    limits |= some(0.8, shelf_life_days=draw.choice([0.5, 2, 9, 30]))
    return item(
        costs=costs,
        constraints=limits,
        sales=history(sales, 2, draw.sample(range(len(sales)), len(sales) // draw.choice([1, 3, 1000]))),
        current_rule={"reorder_point": scale, "order_quantity": size()},
        **some(0.2, demand={"daily_mean": scale, "daily_sd": size()}, backorders=size(), supplier="S"),
        **some(0.3, lead_time_days=draw.choice([1, 9, 30]), order_weekdays=["mon"], delivery_weekdays=["sun"]),
        **some(
            0.3,
            stock=[{"quantity": size(), "expires": "9999-12-31"}],
            open_orders=[{"quantity": size(), "due": day(900)}],
        ),
        **some(
            0.2,
            closed_weekdays=["mon", "tue", "wed", "thu", "fri", "sat"],
            booked=[{"quantity": size(), "date": day(3)}],
        ),
        **some(0.1, no_delivery_dates=[day(offset) for offset in range(200)]),
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(int(os.environ.get("STRANGE_ITEMS", "25"))))
def test_strange_items_get_a_finite_answer_or_an_error(seed):
    limit = ("ordering_cost", "min_order_value", "max_order_value")[seed % 3]
    request = {"items": [strange_item(seed)], "suppliers": [{"id": "S", limit: 50}]}
    answers = [
        lotwise.rules(request),
        lotwise.plan(request | {"date": day(0)}),
        lotwise.backtest(request | {"start": day(0), "warm_up_days": 0, "policies": ["plan", "current"]}),
    ]
    for answer in answers:
        json.dumps(answer.model_dump(mode="json"), allow_nan=False)
        (entry,) = answer.results
        assert (entry.result is None) != (entry.error is None)
