"""An order multiple must not hide that the cost is still falling at the horizon."""

import pytest

import lotwise
from tests.reference.items import random_request
from tests.reference.judge import check_against_reference
from tests.reference.search import best_costs
from tests.support import harris


def in_packs(pack, **parameters):
    return harris(**parameters) | {"constraints": {"order_multiple": pack}}


SLOW_MOVER = in_packs(2, demand_rate=1)
SPOILS = {"ordering_cost": 3000, "unit_cost": 30, "demand_rate": 100, "holding_cost": 1, "shortage_cost": 1}
CUT_SHORT = {
    "the next pack does not fit": SLOW_MOVER,
    "the next pack fits if stock is left to spoil": in_packs(300, **SPOILS, deterioration_scale=0.1),
    "the next pack fits only at a hopeless cost": in_packs(400, **SPOILS, deterioration_scale=2),
    "the pack and the horizon lie in different credit cases": in_packs(2, demand_rate=1, credit_period=4.5),
    "the order shrinks as the cycle grows": random_request(132895, purchasing=True),
}


@pytest.mark.parametrize("name", CUT_SHORT)
def test_a_pack_that_a_longer_horizon_beats_is_flagged(name):
    request = CUT_SHORT[name]
    answer = lotwise.optimize(request)
    longer = best_costs(request | {"constraints": request["constraints"] | {"max_cycle_days": 3650}})
    assert min(longer.values()) < 0.99 * answer.total_cost
    assert answer.cycle_time < 4.999
    assert answer.status == "horizon_limited"
    assert check_against_reference(request)


def test_the_last_pack_before_the_horizon_is_flagged():
    answer = lotwise.optimize(SLOW_MOVER)
    assert (answer.status, answer.order_quantity) == ("horizon_limited", 4)


def test_a_maximum_that_stops_the_next_pack_is_not_the_horizon():
    answer = lotwise.optimize(SLOW_MOVER | {"constraints": {"order_multiple": 2, "max_order_quantity": 5.5}})
    assert (answer.status, answer.order_quantity) == ("optimal", 4)
