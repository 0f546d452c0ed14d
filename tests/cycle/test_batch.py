from math import sqrt

import pytest

import lotwise
from lotwise.cycle.batch import batch_json, chunks_of
from lotwise.runtime.settings import Settings
from lotwise.runtime.workers import run_chunks
from tests.support import MODELS, example, fields, harris, refusal


def test_mixed_items_come_back_in_order_and_bad_ones_cost_nothing():
    good = [example(model) for model in MODELS] + [example("quadratic_demand") | {"formulation": "published"}]
    bad = [
        harris(unit_cost=-1) | {"id": "negative"},
        harris() | {"id": "tight", "constraints": {"min_order_quantity": 2, "max_order_quantity": 1}},
        harris() | {"id": "x" * 201},
        harris() | {"id": 7},
        None,
    ]
    results = lotwise.batch({"items": bad + good}).results
    assert [entry.error.code for entry in results[:5]] == [
        "invalid_request",
        "infeasible",
        "too_large",
        *["invalid_request"] * 2,
    ]
    assert [entry.id for entry in results[:6]] == ["negative", "tight", None, None, None, "YOG-150"]
    assert [entry.result for entry in results[5:]] == [lotwise.optimize(item) for item in good]


def test_order_holds_across_chunks():
    results = lotwise.batch({"items": [harris(ordering_cost=n) for n in range(1, 2001)]}).results
    assert [entry.index for entry in results] == list(range(2000))
    assert [entry.result.total_cost for entry in results] == pytest.approx([sqrt(585 * n) for n in range(1, 2001)])


def test_the_envelope():
    assert lotwise.batch({"items": []}).results == []
    assert fields(refusal(lotwise.batch, {"item": []})) == ["item", "items"]
    assert refusal(lotwise.batch, {"items": [None] * 100_001}).code == "too_large"


def test_only_a_few_chunks_are_in_flight():
    drawn = []
    results = run_chunks(abs, (drawn.append(n) or -n for n in range(1000)), Settings(threads=2))
    assert [next(results), next(results)] == [0, 1]
    results.close()
    assert len(drawn) <= 6


def test_published_items_have_a_lower_limit_of_their_own():
    published, settings = example("quadratic_demand") | {"formulation": "published"}, Settings(max_published_points=2)

    def solved(*items):
        return b"".join(batch_json({"items": list(items)}, settings)).count(b'"result":')

    assert solved(published, harris(), published, harris()) == 4
    error = refusal(solved, published, published, published)
    assert (error.code, fields(error), "MAX_PUBLISHED_POINTS" in error.message) == ("too_large", ["items"], True)


@pytest.mark.parametrize(
    ("item", "size"),
    [(harris(), 256), (harris() | {"offers": [{}] * 3}, 64), ({"formulation": "published"}, 8)],
)
def test_chunks_are_smaller_where_items_take_longer(item, size):
    assert [len(chunk.bodies) for chunk in chunks_of([item] * (size + 1), Settings())] == [size, 1]
