from math import exp, log

import numpy as np
import pytest

import lotwise
from lotwise.cycle.fit import fit_body
from lotwise.runtime.settings import Settings
from tests.support import fields, harris, refusal

NAMES = ("deterioration_scale", "deterioration_shape", "deterioration_delay")


def fit(*points):
    return fit_body({"observations": [{"age_days": age, "fraction_lost": lost} for age, lost in points]}, Settings())


def lost(days, scale, shape, delay):
    return 1 - exp(-scale * max(days / 365 - delay, 0) ** shape)


def test_one_point_gives_a_constant_rate():
    assert [fit((10, 0.1))[name] for name in NAMES] == pytest.approx([-log(0.9) * 36.5, 1, 0])


def test_two_points_are_met_exactly_and_paste_into_a_request():
    found = fit((5, 0.02), (12, 0.15))
    assert found["deterioration_shape"] == pytest.approx(log(log(0.85) / log(0.98)) / log(12 / 5))
    assert [lost(days, *map(found.get, NAMES)) for days in (5, 12)] == pytest.approx([0.02, 0.15])
    assert lotwise.optimize(harris(**{name: found[name] for name in NAMES})).status == "optimal"


@pytest.mark.parametrize("curve", [(300, 1.6, 4 / 365), (40, 2, 0), (3, 0.7, 6.5 / 365)])
def test_a_known_curve_is_recovered(curve):
    found = fit(*((days, lost(days, *curve)) for days in range(2, 22, 2)))
    assert [found[name] for name in NAMES] == pytest.approx(curve, rel=1e-5)


def test_noise_seldom_buys_a_delay():
    rng = np.random.default_rng(1)
    fits = [fit(*((d, abs(lost(d, 40, 2, 0) + rng.normal(0, 0.004))) for d in range(10, 45, 5))) for _ in range(40)]
    assert sum(found["deterioration_delay"] > 0 for found in fits) <= 4


def test_many_ages_with_no_loss_are_no_evidence_of_a_shape():
    found = fit((1, 0), (2, 0), (3, 0), (10, 0.05))
    assert [found[name] for name in NAMES] == pytest.approx([-log(0.95) * 365 / 7, 1, 3 / 365])


def test_an_age_seen_with_no_loss_is_respected():
    assert [fit((3, 0), (10, 0.05))[name] for name in NAMES] == pytest.approx([-log(0.95) * 365 / 7, 1, 3 / 365])
    assert fit((3, 0), (10, 0))["deterioration_scale"] == 0


@pytest.mark.parametrize(
    ("points", "field"),
    [
        ([], "observations"),
        ([(5, 0.2), (12, 0.1)], "observations"),
        ([(1, 0.001), (1.01, 0.99)], "observations"),
        ([(5, 15)], "observations.0.fraction_lost"),
        ([(5, 1)], "observations.0.fraction_lost"),
        ([(0, 0.1)], "observations.0.age_days"),
    ],
)
def test_refusals(points, field):
    assert fields(refusal(fit, *points)) == [field]


def test_warnings():
    daily = fit(*enumerate([0.01, 0.03, 0.05, 0.03, 0.02], 1))
    in_years = fit((0.0137, 0.02), (0.033, 0.15))
    assert [[w["code"] for w in found["warnings"]] for found in (daily, in_years)] == [
        ["not_cumulative"],
        ["suspect_unit"],
    ]
