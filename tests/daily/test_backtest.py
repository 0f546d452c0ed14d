from datetime import timedelta

import numpy as np
import pytest

import lotwise
from lotwise.daily.backtest.trial import Question, start_trial
from lotwise.daily.items import prepare
from lotwise.daily.search.rollout import Order
from lotwise_schemas import DailyItem
from lotwise_schemas.daily.backtests import PolicyName
from tests.daily.plain_shelf import PlainShelf
from tests.daily.shop import TODAY, backtest, codes, counts, day, history, item, plan, rule, weekly

PAST, REPLAYED = 120, 28
SALES = counts(weekly(20, PAST + REPLAYED, end=REPLAYED))
YOGURT = item(
    costs={"ordering_cost": 2, "freshest_first_share": 0.5, "interest_earned_rate": 0.04},
    constraints={"shelf_life_days": 4, "order_multiple": 2},
    offers=[{"name": "tray", "unit_cost": 1.9, "min_order_quantity": 60}],
    lead_time_days=2,
    order_weekdays=["mon", "tue", "thu", "fri", "sat"],
    stock=[{"quantity": 30, "age_days": 1}],
    current_rule={"reorder_point": 50, "order_up_to": 90},
)


def orders(result):
    return {policy.name: [d.order_quantity for d in policy.days] for policy in result.policies}


@pytest.mark.parametrize("shared", [{}, {"suppliers": [{"id": "S", "ordering_cost": 3}]}])
def test_later_sales_never_change_an_earlier_order(shared):
    """Day 5 is unknown and day 8 sold out, so their estimates must not look ahead either."""
    sales = SALES[:-8].copy()
    sales[PAST + 5] = np.nan
    changed = np.concatenate([sales[: PAST + 12], 7.3 * sales[PAST + 12 :]])
    one = YOGURT | ({"supplier": "S"} if shared else {})
    first, second = (orders(backtest(one | {"sales": history(q, 20, [PAST + 8])}, **shared)) for q in (sales, changed))
    assert list(first) == ["plan", "rule", "current"]
    for name in first:
        assert first[name][:13] == second[name][:13]
        assert first[name][13:] != second[name][13:]


def test_plan_is_plan_asked_each_morning():
    shelf, seen, sold_out, asked = PlainShelf(YOGURT, TODAY), list(SALES[:PAST]), [], []
    for offset, demand in enumerate(SALES[PAST:]):
        today = TODAY + timedelta(offset)
        shelf.deliver(today)
        state = {
            "sales": history(seen, offset, sold_out),
            "stock": [
                {"quantity": lot.quantity, "age_days": (today - lot.delivered).days, "offer": lot.terms.get("name")}
                for lot in shelf.lots
            ],
            "open_orders": [
                {"quantity": lot.quantity, "due": str(lot.delivered), "offer": lot.terms.get("name")}
                for lot in shelf.coming
            ],
        }
        found = plan(YOGURT | state, offset)
        asked.append(found.order_quantity)
        if found.order_quantity:
            shelf.order(today, found.order_quantity, found.offer)
        seen.append(demand - shelf.sell(today, demand))
        if not any(lot.quantity for lot in shelf.lots):
            sold_out.append(PAST + offset)
        shelf.evening(today)
    result = backtest(YOGURT | {"sales": history(SALES, REPLAYED)}, policies=["plan"])
    assert sold_out
    assert orders(result) == {"plan": asked}
    assert result.policies[0].total_cost == pytest.approx(sum(shelf.yearly_costs(REPLAYED).values()), rel=1e-9)


def test_rule_is_rules_asked_at_the_start():
    plain = YOGURT | {"offers": []}
    found = rule(plain | {"sales": history(SALES[:PAST])})
    levels = {"reorder_point": found.reorder_point, "order_up_to": found.order_up_to}
    replayed = backtest(
        plain | {"sales": history(SALES, REPLAYED), "current_rule": levels}, policies=["rule", "current"]
    )
    assert replayed.policies[0].days == replayed.policies[1].days


def test_unknown_and_sold_out_days_get_one_estimate():
    sales = SALES.copy()
    sales[PAST + 1], sales[PAST + 5], sales[PAST + 6] = np.nan, 5, 70
    one = YOGURT | {"sales": history(sales, REPLAYED, [PAST + 5, PAST + 6])}
    result = backtest(one, policies=["rule", "current"])
    first, second = ([d.demand for d in policy.days] for policy in result.policies)
    assert first == second
    assert (first[1], first[5]) == pytest.approx((14, 32), rel=0.2)
    assert 70 <= first[6] < 80
    assert result.estimated_days == 3 == sum(d.estimated for d in result.policies[0].days)
    assert "estimated_days" in codes(result)


def test_the_books_open_after_the_warm_up_and_the_summary_adds_them():
    items = [YOGURT | {"sales": history(scale * SALES, REPLAYED)} for scale in (1, 3)]
    answer = lotwise.backtest({"items": items, "start": day(0), "policies": ["current"], "detail": True})
    books = [entry.result.policies[0] for entry in answer.results]
    days = [d for policy in books for d in policy.days[14:]]
    assert [d.counted for d in books[0].days] == [False] * 14 + [True] * 14
    (total,) = answer.summary.policies
    assert total.total_cost == pytest.approx(sum(d.cost for d in days) * 365 / 14)
    assert total.fill_rate == pytest.approx(sum(d.sold for d in days) / sum(d.demand for d in days))
    assert total.waste_rate == pytest.approx(sum(d.waste for d in days) / sum(d.demand for d in days))


def test_a_policy_that_does_not_apply_is_left_out_and_named():
    new = YOGURT | {"sales": history(SALES[PAST:], REPLAYED)}
    result = backtest(new)
    assert [policy.name for policy in result.policies] == ["current"]
    assert codes(result).count("policy_left_out") == 2
    error = lotwise.backtest({"items": [new], "start": day(0), "policies": ["plan"]}).results[0].error
    assert error.errors[0].field == "sales"


def test_a_shelf_that_stood_empty_sold_exactly_nothing():
    """The books take a mean over the lanes, which leaves a residue that would pass for a day's sales."""
    weighed = np.random.default_rng(0).gamma(9, 0.4, 60).round(3)
    one = prepare(DailyItem.model_validate(item(lead_time_days=40, sales=history(weighed, end=30))), None)
    replay = start_trial(one, Question(TODAY.toordinal(), 0, (PolicyName.PLAN,), False)).plan
    for _ in range(30):
        replay.live_day(Order(0.0, 0))
    assert not replay.own_history().known[-30:].any()
