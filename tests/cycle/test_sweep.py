import csv
import io
import json
from itertools import product
from math import sqrt

import pytest

import lotwise
from lotwise.cycle.sweep import plan_sweep, sweep_stream
from lotwise.runtime.settings import Settings
from lotwise_schemas import Constraints, SweepPoint
from lotwise_schemas.sweeps import SWEEPABLE
from tests.support import HARRIS_COST, example, fields, grid, harris, refusal


def stream(request, form):
    plan = plan_sweep(request, Settings(), buffered=False)
    return b"".join(rows for rows, _ in sweep_stream(plan, Settings(), form)).decode()


def values(base=None, **axis):
    points = lotwise.sweep({"base": base or harris(), "axes": [{"parameter": "ordering_cost"} | axis]}).points
    return [value for point in points for value in point.values.values()]


def test_a_grid_runs_its_last_axis_fastest():
    axes = [{"parameter": "ordering_cost", "values": [2, 8]}, {"parameter": "demand_rate", "values": [100, 400, 900]}]
    result = lotwise.sweep({"base": harris(), "axes": axes})
    expected = list(product([2, 8], [100, 400, 900]))
    assert [tuple(point.values.values()) for point in result.points] == expected
    assert [point.total_cost for point in result.points] == pytest.approx([sqrt(0.45 * A * a) for A, a in expected])
    summary = result.summary
    assert (result.count, summary.optimal, summary.due_before_stockout, summary.ranking) == (6, 6, 6, None)
    assert (summary.min_total_cost, summary.max_order_quantity) == pytest.approx((sqrt(90), sqrt(16 * 900 / 0.225)))


def test_axis_forms():
    assert values(start=0.1, stop=0.5, count=5) == [0.1, 0.2, 0.3, 0.4, 0.5]
    assert values(start=1000, stop=1, count=4, scale="log") == [1000, 100, 10, 1]
    assert values(values=[3], percent_changes=[]) == [3]  # as generated Java clients send it
    assert values(start=3, stop=9, count=1) == [3]
    assert values(percent_changes=[-10, 0, 10]) == [7.2, 8, 8.8]
    assert values(harris(credit_period=0.2), parameter="credit_period_days", percent_changes=[100]) == [146]


def test_one_at_a_time_ranks_with_elasticities():
    names = ("unit_cost", "ordering_cost", "holding_cost")
    axes = [{"parameter": name, "percent_changes": [-10 * i - 10, 50]} for i, name in enumerate(names)]
    result = lotwise.sweep({"base": harris(), "mode": "one_at_a_time", "axes": axes})
    assert [list(point.values) for point in result.points] == [[name] for name in names for _ in range(2)]
    ranking = result.summary.ranking
    assert [effect.parameter for effect in ranking] == ["holding_cost", "ordering_cost", "unit_cost"]
    assert ranking[0].cost_swing == pytest.approx(HARRIS_COST * (sqrt(1.5) - sqrt(0.7)))
    assert [effect.cost_elasticity for effect in ranking] == pytest.approx([0.5, 0.5, 0], abs=1e-4)
    assert [effect.quantity_elasticity for effect in ranking] == pytest.approx([-0.5, 0.5, 0], abs=1e-4)


def test_a_value_with_no_feasible_neighbour_has_no_elasticity():
    base = harris() | {"constraints": {"min_order_quantity": 240, "max_order_quantity": 240, "order_multiple": 24}}
    axes = [{"parameter": "order_multiple", "values": [12]}]
    (effect,) = lotwise.sweep({"base": base, "mode": "one_at_a_time", "axes": axes}).summary.ranking
    assert (effect.cost_elasticity, effect.quantity_elasticity) == (None, None)


@pytest.mark.parametrize("name", SWEEPABLE)
def test_each_point_is_what_optimize_gives(name):
    base = example("general")
    base["parameters"] |= {"demand_slope": -10, "shortage_cost": 3}
    tried = [-1e19, -1, 0, 1e-13, 0.05, 0.9, 2.5, 30, 5000, 1e16]
    points = lotwise.sweep({"base": base, "axes": [{"parameter": name, "values": tried}]}).points
    place = "constraints" if name in Constraints.model_fields else "parameters"
    rest = {key: value for key, value in base[place].items() if key != f"{name}_days"}
    singles = lotwise.batch({"items": [base | {place: rest | {name: value}} for value in tried]}).results
    for point, single in zip(points, singles, strict=True):
        assert point.error == single.error
        if single.error:
            assert point.status == ("infeasible" if single.error.code == "infeasible" else "invalid")
        else:
            same = ("status", "cycle_time", "stockout_time", "order_quantity", "total_cost", "credit_case", "offer")
            assert [getattr(point, key) for key in same] == [getattr(single.result, key) for key in same]


@pytest.mark.parametrize("mode", ["grid", "one_at_a_time"])
def test_shards_join_into_the_whole(mode):
    request = grid(5000) | {"mode": mode}
    request["axes"].append({"parameter": "demand_rate", "values": [10, 20]})
    whole = stream(request, "ndjson")
    assert (
        "".join(stream(request | {"offset": offset, "limit": 3001}, "ndjson") for offset in range(0, 15000, 3001))
        == whole
    )
    assert [json.loads(line)["index"] for line in whole.splitlines()] == list(range(10000 if mode == "grid" else 5002))
    beyond = lotwise.sweep(request | {"offset": 10**6})
    assert (beyond.points, beyond.summary.min_total_cost) == ([], None)


def test_a_shard_of_a_huge_grid():
    (point,) = lotwise.sweep(grid(10**15) | {"offset": 10**15 - 1}).points
    assert (point.index, point.values) == (10**15 - 1, {"ordering_cost": 100})


def test_the_three_forms_agree_and_text_stays_text():
    base = harris() | {"offers": [{"name": '=1+1,"x"\n', "unit_cost": 0.7}], "constraints": {"max_order_quantity": 400}}
    axes = [
        {"parameter": "min_order_quantity", "values": [-1, 350, 500]},
        {"parameter": "ordering_cost", "values": [8]},
    ]
    request = {"base": base, "mode": "one_at_a_time", "axes": axes}
    points = lotwise.sweep(request).points
    assert [point.status for point in points] == ["invalid", "optimal", "infeasible", "optimal"]
    lines = stream(request, "ndjson").splitlines()
    assert [SweepPoint.model_validate_json(line) for line in lines] == points
    assert "total_cost" not in json.loads(lines[0])
    rows = list(csv.DictReader(io.StringIO(stream(request, "csv"))))
    assert [row["error"] for row in rows] == [point.error.message if point.error else "" for point in points]
    assert (float(rows[1]["total_cost"]), rows[1]["offer"]) == (points[1].total_cost, '\'=1+1,"x"\n')
    assert [row["ordering_cost"] for row in rows] == ["", "", "", "8.0"]


def test_a_published_point_that_is_undefined_fails_alone():
    base = example("weibull_salvage") | {"formulation": "published"}
    points = lotwise.sweep(
        {"base": base, "axes": [{"parameter": "deterioration_shape", "values": [20, 2.5, -1]}]}
    ).points
    assert [point.status for point in points] == ["optimal", "invalid", "invalid"]
    assert "whole number" in points[1].error.message


@pytest.mark.parametrize(
    ("base", "axes", "field"),
    [
        (harris(), [{"parameter": "ordering_cst", "values": [1]}], "axes.0.parameter"),
        (harris(), [{"parameter": "ordering_cost"}], "axes.0"),
        (harris(), [{"parameter": "ordering_cost", "start": 1, "count": 2}], "axes.0.stop"),
        (harris(), [{"parameter": "ordering_cost", "start": 0, "stop": 1, "count": 2, "scale": "log"}], "axes.0.start"),
        (harris(), [{"parameter": "shortage_cost", "percent_changes": [1]}], "axes.0.percent_changes"),
        (
            harris(),
            [{"parameter": name, "values": [1]} for name in ("credit_period", "credit_period_days")],
            "axes.1.parameter",
        ),
        (harris() | {"payment_terms": "net 30"}, [{"parameter": "credit_period", "values": [1]}], "axes.0.parameter"),
        (example("weibull_demand"), [{"parameter": "inflation_rate", "values": [1]}], "axes.0.parameter"),
        (harris(unit_cost=0), [{"parameter": "demand_rate", "values": [1]}], "base.parameters.unit_cost"),
    ],
)
def test_refusals(base, axes, field):
    assert fields(refusal(lotwise.sweep, {"base": base, "axes": axes})) == [field]


@pytest.mark.parametrize(
    ("setting", "base"),
    [
        ("max_points", harris()),
        ("max_buffered_points", harris()),
        ("max_published_points", example("weibull_demand") | {"formulation": "published"}),
    ],
)
def test_each_limit_admits_its_own_number_and_no_more(setting, base):
    settings = Settings(**{setting: 3})
    assert plan_sweep(grid(3, base), settings, buffered=True).total == 3
    assert setting.upper() in refusal(plan_sweep, grid(4, base), settings, buffered=True).message


def test_limits_say_what_to_do():
    assert "text/csv" in refusal(lotwise.sweep, grid(100_001)).message
    assert (
        "exact" in refusal(lotwise.sweep, grid(1001, example("weibull_demand") | {"formulation": "published"})).message
    )
    assert refusal(stream, grid(10**18) | {"limit": 1}, "csv").code == "too_large"
