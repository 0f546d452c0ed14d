"""The shop trial: real daily sales, with invented prices and shelf lives. The sales are not part of this project.

The file has one daily item a line, with ids such as "lamb/dairy". The last 196 days of each are replayed.
"""

import json
from collections import defaultdict
from statistics import mean

import numpy as np

import lotwise
from lotwise.daily.forecast.sources import forecast_of, sources_of
from lotwise_schemas import DailyItem

from .daily import plans_against_forecasts
from .harness import report

WARM_UP, COUNTED = 14, 182
TARGET_SCORE = 12.0
HORIZON, DAYS_BETWEEN_FORECASTS = 7, 5
DECILES = np.arange(1, 10) / 10
PEER_DECILES = ("lo-80", "lo-60", "lo-40", "lo-20", "mean", "hi-20", "hi-40", "hi-60", "hi-80")
RESTAURANT_SERIES = 7
TIMETABLES = ("mon wed fri", "mon thu", "tue fri", "wed sat", "wed")


def days_before_replay(one):
    return len(one["sales"]["quantities"]) - WARM_UP - COUNTED


def start_of(one):
    return str(np.datetime64(one["sales"]["start"]) + days_before_replay(one))


def replay(items, **request):
    """They all start on the same day."""
    return lotwise.backtest({"items": items, "start": start_of(items[0]), "warm_up_days": WARM_UP, **request})


def scores(items):
    """An item's score is its cost for each 100 of goods demanded, at purchase price."""
    by_start, figures = defaultdict(list), defaultdict(list)
    for one in items:
        by_start[start_of(one)].append(one)
    for alike in by_start.values():
        for one, entry in zip(alike, replay(alike).results, strict=True):
            goods = entry.result.demand * one["parameters"]["unit_cost"] * 365 / COUNTED
            for policy in entry.result.policies:
                figures[policy.name].append((100 * policy.total_cost / goods, policy.fill_rate, policy.waste_rate))
    for name, rows in figures.items():
        score, fill_rate, waste_rate = np.mean(rows, axis=0)
        measured = f"fill rate {fill_rate:.1%}, waste {waste_rate:.1%}"
        report(f"The trial's score for `{name}`", measured, score, most=TARGET_SCORE if name == "plan" else None)


def pinball(quantiles, sales):
    errors = sales - quantiles
    return np.maximum(DECILES[:, None] * errors, (DECILES[:, None] - 1) * errors).mean(axis=0).sum()


def forecast_errors(one):
    """Our pinball loss and the peer's, as shares of the sales on open days, and how often our range held."""
    from statsforecast.models import AutoETS

    sources = sources_of(DailyItem.model_validate(one))
    sales, first = sources.history.sales, sources.history.first
    ours = theirs = sold = 0.0
    held = []
    for known in range(days_before_replay(one), len(sales) - HORIZON, DAYS_BETWEEN_FORECASTS):
        is_open = ~sources.closures.among(first + known, HORIZON)
        coming = sales[known : known + HORIZON][is_open]
        forecast = forecast_of(sources, first + known, HORIZON).distributions
        deciles = np.array([forecast.quantile(share, HORIZON) for share in DECILES])[:, is_open]
        peer = AutoETS(season_length=7).forecast(sales[:known], h=HORIZON, level=[20, 40, 60, 80])
        ours += pinball(deciles, coming)
        theirs += pinball(np.maximum([peer[name] for name in PEER_DECILES], 0)[:, is_open], coming)
        sold += coming.sum()
        held += list((deciles[0] <= coming) & (coming <= deciles[-1]))
    return ours / sold, theirs / sold, np.mean(held)


def forecasts(items):
    series = {one["id"].partition("/")[0]: one for one in items}
    ours, theirs, held = np.mean([forecast_errors(one) for one in series.values()], axis=0)
    report("Pinball loss, against AutoETS", f"{ours:.4f}, {theirs:.4f} of sales", ours / theirs, most=1)
    report("The 80% range", f"held on {held:.1%} of days", held, least=0.75, most=0.85)


def one_supplier(items):
    """The restaurant's dairy goods, with one fee for each delivery in place of their own order days and costs."""
    dairy = [one for one in items if one["id"].endswith("/dairy")][:RESTAURANT_SERIES]
    dairy = [one | {"order_weekdays": None, "parameters": one["parameters"] | {"ordering_cost": 0}} for one in dairy]
    fee = sum(mean(one["sales"]["quantities"]) * one["parameters"]["unit_cost"] for one in dairy) / 4

    def on_timetable(weekdays):
        answer = replay([one | {"order_weekdays": weekdays.split()} for one in dairy], policies=["plan"], detail=True)
        days = (day for entry in answer.results for day in entry.result.policies[0].days)
        deliveries = len({day.date for day in days if day.counted and day.order_quantity})
        return answer.summary.policies[0].total_cost + fee * deliveries * 365 / answer.results[0].result.counted_days

    shared = [one | {"supplier": "S"} for one in dairy]
    joint = (
        replay(shared, policies=["plan"], suppliers=[{"id": "S", "ordering_cost": fee}]).summary.policies[0].total_cost
    )
    best, weekdays = min((on_timetable(weekdays), weekdays) for weekdays in TIMETABLES)
    measured = f"{joint:,.0f} a year, {best:,.0f} on {weekdays}"
    report("One supplier's joint plan, against the best timetable in hindsight", measured, joint / best, most=1.02)


def first_year(one):
    sales = one["sales"]["quantities"][:365]
    stock = [{"quantity": round(mean(sales)), "age_days": 0}]
    return one | {"sales": one["sales"] | {"quantities": sales}, "stock": stock, "order_weekdays": None}


def run(path):
    items = [json.loads(line) for line in path.read_text().splitlines()]
    scores(items)
    one_supplier(items)
    forecasts(items)
    plans_against_forecasts([first_year(one) for one in items], "a trial item")
