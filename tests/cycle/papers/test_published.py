import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lotwise
from lotwise.cycle.models import list_models
from lotwise.cycle.papers import PAPERS
from lotwise.cycle.papers.minimise import yearly_cost
from lotwise.cycle.published import paper_item
from tests.cycle.papers import figures
from tests.cycle.tables import table_for
from tests.support import MODELS, ROOT, cases, example, fields, refusal

ROWS = cases("paper_rows")


def published(model, **parameters):
    request = example(model)
    return request | {"formulation": "published", "parameters": request["parameters"] | parameters}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['request']['model']} {row['source']}")
def test_row(row):
    printed, expected = row["printed"], row["published"]
    answer = lotwise.optimize(row["request"] | {"formulation": "published"})
    (case,) = (case for case in answer.cases if case.credit_case == printed["credit_case"])
    assert case.total_cost == pytest.approx(expected["total_cost"], rel=1e-7)
    assert case.order_quantity == pytest.approx(expected["order_quantity"], rel=1e-4)
    assert case.cycle_time == pytest.approx(expected["cycle_time"], abs=1e-4)
    assert case.stockout_time == pytest.approx(expected["stockout_time"], abs=1e-4)
    if row["verdict"] == "reproduced":
        assert case.total_cost == pytest.approx(printed["total_cost"], rel=5e-5)
        assert case.cycle_time == pytest.approx(printed["cycle_time"], abs=1.1e-4)
        assert case.stockout_time == pytest.approx(printed.get("stockout_time", printed["cycle_time"]), abs=1.1e-4)
    if row["verdict"] == "priced_but_not_minimal":
        assert figures.cost_at_printed_times(row) == pytest.approx(printed["total_cost"], rel=5e-5)
    assert row["verdict"] in figures.fitting_verdicts(row)


def test_the_page_is_current():
    assert figures.PAGE.read_text() == figures.regenerated(), "run make docs"


def test_the_example_sweeps_regenerate_every_table_row():
    points = {}
    for path in (ROOT / "examples/papers").glob("*.json"):
        sweep = json.loads(path.read_text())
        base = sweep["base"]
        for point in lotwise.sweep(sweep).points:
            key = json.dumps([base["model"], base["constraints"]["credit_case"]])
            points[key, frozenset((base["parameters"] | point.values).items())] = point.total_cost
    for row in (row for row in ROWS if row["source"].startswith("Table")):
        key = json.dumps([row["request"]["model"], row["printed"]["credit_case"]])
        cost = points[key, frozenset(row["request"]["parameters"].items())]
        assert cost == pytest.approx(row["published"]["total_cost"], rel=1e-7)


@pytest.mark.parametrize("model", list_models()["models"][1:], ids=lambda model: model["name"])
def test_listed_examples_are_rows_of_the_paper(model):
    for listed in model["examples"]:
        row = next(row for row in ROWS if row["printed"] == listed["printed"])
        assert lotwise.optimize(listed["request"]).total_cost == pytest.approx(row["published"]["total_cost"], rel=1e-7)


def test_the_warning_gives_the_exact_optimum_and_the_real_cost():
    answer = lotwise.optimize(published("weibull_salvage", interest_earned_rate=0.01, credit_period=0.4))
    cycle = answer.cycle_time  # nothing spoils before 0.6 years
    real = 500 / cycle + 4 * 1000 * cycle / 2 - 100 * 0.01 * 1000 * (0.4 - cycle / 2)
    assert answer.warnings[0].code == "published_formulation"
    for part in ("eq. 14", "costs 1842.91", "every 0.423357 years", f"really costs {real:.6g}"):
        assert part in answer.warnings[0].message


@pytest.mark.parametrize(
    ("changes", "field", "reason"),
    [
        ({"deterioration_shape": 2.5}, "deterioration_shape", "whole number"),
        ({"credit_period": 0.2}, "ordering_cost", "no lower bound"),
        ({"deterioration_shape": 2, "deterioration_scale": 50}, "deterioration_scale", "negative"),
    ],
)
def test_where_the_function_is_undefined_or_unbounded(changes, field, reason):
    error = refusal(lotwise.optimize, published("weibull_salvage", **changes))
    assert (fields(error), reason in error.message) == ([f"parameters.{field}"], True)


def test_the_bounded_case_can_still_be_solved_alone():
    request = published("weibull_salvage", credit_period=0.2) | {"constraints": {"credit_case": "due_before_stockout"}}
    assert lotwise.optimize(request).binding_constraints == ["credit_case"]


@pytest.mark.parametrize(
    ("extra", "field"),
    [
        ({"offers": [{"name": "a"}]}, "offers"),
        ({"objective": "profit"}, "objective"),
        ({"constraints": {"order_multiple": 2}}, "constraints.order_multiple"),
    ],
)
def test_what_published_does_not_take(extra, field):
    assert fields(refusal(lotwise.optimize, published("quadratic_demand") | extra)) == [field]


def test_evaluating_a_published_order_quantity():
    policy = lotwise.evaluate({"item": published("quadratic_demand"), "policy": {"order_quantity": 24.5088}}).policy
    assert policy.cycle_time == pytest.approx(0.194007, abs=1e-6)  # the paper's own T for its Q


def price(request, stockout, cycle):
    return lotwise.evaluate({"item": request, "policy": {"cycle_time": cycle, "stockout_time": stockout}}).policy


def test_the_errata_that_quote_a_figure():
    assert price(published("weibull_demand", credit_period=0.25), 1.24378, 1.7927).total_cost == pytest.approx(
        6.69975, abs=1e-5
    )
    assert price(published("weibull_demand"), 0.721357, 1.67939).total_cost == pytest.approx(7.81271, abs=1e-5)
    assert price(
        published("quadratic_demand", deterioration_shape=0.04), 0.194007, 0.194007
    ).order_quantity == pytest.approx(25.01, abs=0.01)
    assert price(published("stock_dependent_demand"), 0.2881, 0.6468).total_cost == pytest.approx(6130, abs=1)


@settings(max_examples=settings().max_examples // 3)
@given(st.sampled_from(MODELS[1:]), st.integers(0, 10**9))
def test_no_point_of_a_dense_grid_beats_a_published_minimum(model, seed):
    rng = np.random.default_rng(seed)
    request = published(model)
    fixed = ("deterioration_shape", "deterioration_delay", "salvage_fraction")
    request["parameters"] = {
        name: value * (1 if name in fixed else rng.uniform(0.3, 3)) for name, value in request["parameters"].items()
    }
    try:
        answer = lotwise.optimize(request)
    except lotwise.LotwiseError:
        assert model == "weibull_salvage"
        return
    table = table_for(request)
    p = paper_item(table.items[0], table.records[0]).symbols
    cycles = np.geomspace(1e-3, 20 if model == "weibull_demand" else 5, 120)[:, None]
    stockouts = cycles * (np.linspace(0, 1, 31) if p.s else np.ones(1))
    for case in answer.cases:
        case_one = case.credit_case == "due_before_stockout"
        costs = yearly_cost(PAPERS[model], p, stockouts, cycles, case_one)[(stockouts >= p.M) == case_one]
        assert case.total_cost <= costs.min(initial=np.inf) + 1e-9 * abs(case.total_cost)
