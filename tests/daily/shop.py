"""Daily items, and generated sales."""

from datetime import date, timedelta

import numpy as np

import lotwise

TODAY = date(2026, 3, 2)  # a Monday
WEEK = np.array([0.8, 0.7, 0.8, 0.9, 1.2, 1.6, 1.0])


def day(offset):
    return str(TODAY + timedelta(offset))


def item(mean=None, sd=0, constraints=None, costs=None, **fields):
    parameters = {"unit_cost": 2, "selling_price": 3.5, "holding_rate": 0.25} | (costs or {})
    demand = {} if mean is None else {"demand": {"daily_mean": mean, "daily_sd": sd}}
    return {"parameters": parameters, "constraints": constraints or {}, **demand, **fields}


def history(quantities, end=0, sold_out=()):
    """Sales whose last day is the one before day `end`. `sold_out` are positions in them."""
    first = end - len(quantities)
    known = [None if np.isnan(quantity) else float(quantity) for quantity in np.array(quantities, float)]
    return {"start": day(first), "quantities": known, "sold_out": [day(first + int(at)) for at in sold_out]}


def weekly(mean, days, end=0):
    """The mean of each of the days before day `end`."""
    return mean * WEEK[np.arange(end - days, end) % 7]


def counts(means, seed=0):
    return np.random.default_rng(seed).poisson(means).astype(float)


def only(answer):
    (entry,) = answer.results
    assert entry.error is None, entry.error
    return entry.result


def plan(one, offset=0, **request):
    return only(lotwise.plan({"items": [one], "date": day(offset), **request}))


def rule(one, **request):
    return only(lotwise.rules({"items": [one], **request}))


def backtest(one, **request):
    return only(lotwise.backtest({"items": [one], "start": day(0), "warm_up_days": 0, "detail": True, **request}))


def codes(result):
    return [warning.code for warning in result.warnings]
