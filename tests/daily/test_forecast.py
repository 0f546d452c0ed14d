"""The forecast, on sales whose true distribution is known."""

import numpy as np
import pytest
from scipy import stats

from lotwise.daily.forecast.history import History
from lotwise.daily.forecast.off_season import off_season_of
from lotwise.daily.forecast.sources import from_history
from lotwise.daily.solver import kernel
from lotwise.daily.solver.distributions import from_moments, independent_days
from lotwise.daily.solver.simulation import draw
from tests.daily.shop import WEEK, codes, counts, day, history, item, plan, weekly


def forecast(sales, **fields):
    found = plan(item(constraints={"shelf_life_days": 3}, sales=sales, **fields))
    return np.array([[d.forecast, d.forecast_low, d.forecast_high] for d in found.outlook]).T, found


def means(sales, **fields):
    return forecast(sales, **fields)[0][0][:7]


def moments_after(sales, sold_out=False):
    past = History(0, np.array(sales, float), np.broadcast_to(sold_out, len(sales)))
    return from_history(past, past.end, 7).moments


def test_level_weekday_and_range():
    (mean, low, high), found = forecast(history(counts(weekly(100, 365))))
    assert mean[:7] == pytest.approx(100 * WEEK, rel=0.05)
    assert np.array([low[:7], high[:7]]) == pytest.approx(stats.poisson(100 * WEEK).ppf([[0.1], [0.9]]), rel=0.06)
    assert codes(found) == []


def test_the_range_widens_with_distance():
    wandering = 100 * np.exp(np.cumsum(np.random.default_rng(2).normal(0, 0.03, 365)))
    (mean, low, high), _ = forecast(history(counts(wandering)))
    widths = (high - low) / mean
    assert (widths[7:14] > 1.03 * widths[:7]).all()


def test_a_trend_is_followed():
    assert means(history(counts(np.linspace(50, 200, 200)))).mean() == pytest.approx(203, rel=0.04)


def test_a_season_needs_two_years_that_show_it():
    def peak(days):
        return 50 * (1 + 2 * np.exp(-((((days - 6 + 182) % 365 - 182) / 6) ** 2)))

    two_years = counts(peak(np.arange(-740, 0)))
    assert forecast(history(two_years))[0][0][:14] == pytest.approx(peak(np.arange(14)), rel=0.2)
    one_peak = np.concatenate([counts(np.full(500, 50)), two_years[-400:-20]])
    assert means(history(one_peak), lead_time_days=20) == pytest.approx(50, rel=0.1)


def test_sold_out_days_do_not_teach_it_to_order_less():
    demand = counts(np.full(300, 100.0))
    sales = np.concatenate([demand[:100], np.minimum(demand[100:], 97)])
    marked = history(sales, sold_out=np.flatnonzero(sales < demand))
    assert means(marked).mean() == pytest.approx(100, rel=0.02)
    assert means(history(sales)).mean() < 96


@pytest.mark.parametrize("days", [30, 800])
def test_an_item_that_always_sells_out_is_forecast_above_its_sales_but_not_without_end(days):
    (mean, _, _), found = forecast(history(np.full(days, 100), sold_out=range(days)))
    assert 105 < mean.min() <= mean.max() < 160
    assert "mostly_sold_out" in codes(found)


def test_a_shelf_that_stood_empty_says_nothing():
    sales = np.concatenate([counts(np.full(100, 40.0)), np.zeros(30)])
    (mean, _, _), found = forecast(history(sales, sold_out=range(100, 130)))
    assert (mean.mean(), codes(found)) == (pytest.approx(40, rel=0.08), ["stale_history"])


@pytest.mark.parametrize(("sales", "mean", "sd"), [(80, 100, 30), (130, 100, 30), (12, 10, 7), (200, 100, 20)])
def test_demand_above_a_bound_is_that_of_a_gamma(sales, mean, sd):
    gamma = stats.gamma((mean / sd) ** 2, scale=sd**2 / mean)
    above = gamma.expect(lambda x: x, lb=sales, conditional=True)
    spread = gamma.expect(lambda x: (x - above) ** 2, lb=sales, conditional=True) ** 0.5
    found, variance = kernel.load().demand_above(sales, mean, sd**2, False)
    assert (found, variance**0.5) == (pytest.approx(above, rel=0.01), pytest.approx(spread, rel=0.05))


def test_a_slow_movers_demand_above_one_is_that_of_a_poisson():
    assert kernel.load().demand_above(1.0, 0.1, 0.1, True)[0] == pytest.approx(0.1 / -np.expm1(-0.1), rel=0.002)


@pytest.mark.parametrize("sales", [0.03, 0.5, 1e9])
def test_any_bound_gives_a_number(sales):
    assert sales <= kernel.load().demand_above(sales, 10.0, 12.0, True)[0] < np.inf


@pytest.mark.parametrize("spoil", ["outlier", "unknown", "closed", "unmarked gap", "not yet listed", "promotion"])
def test_odd_days_leave_it_alone(spoil):
    sales, fields = counts(weekly(100, 200)), {}
    if spoil == "outlier":
        sales[-2] = 5000
    elif spoil == "unknown":
        sales[-40::2] = np.nan
    elif spoil == "closed":
        sales[-6:], fields = 0, {"closed_dates": [day(offset) for offset in range(-6, 0)]}
    elif spoil == "unmarked gap":
        sales[-15:-3] = 0
    elif spoil == "not yet listed":
        sales[:-42] = 0
    else:
        sales[-8:-1], fields = 3 * sales[-8:-1], {"forecast": {"start": day(-8), "means": [280] * 7}}
    assert means(history(sales), **fields) == pytest.approx(100 * WEEK, rel=0.12)


def test_a_new_level_is_taken_up_within_days():
    assert means(history(counts([*[40] * 200, *[120] * 6]))) == pytest.approx(120, rel=0.15)


def test_a_slow_mover():
    sales = counts(np.full(730, 1 / 14), seed=4)
    (mean, low, high), found = forecast(history(sales))
    assert mean == pytest.approx(sales.mean(), rel=0.3)
    assert (low.max(), high.max(), codes(found)) == (0, 0, [])


@pytest.mark.parametrize("seed", range(4))
def test_a_slow_mover_whose_every_sale_empties_the_shelf(seed):
    demand = counts(np.full(500, 0.2), seed)
    (mean, _, high), found = forecast(history(np.minimum(demand, 1), sold_out=np.flatnonzero(demand)))
    assert mean.mean() == pytest.approx(0.2, rel=0.4)
    assert max(high.max(), found.order_quantity) == 1


@pytest.mark.parametrize("seed", range(4))
def test_sales_that_come_by_the_case_keep_their_spread(seed):
    """A Poisson number of cases of 6 has a variance of 6 times its mean."""
    sales = 6 * counts(np.full(400, 0.1), seed)
    moments = moments_after(sales)
    assert moments.mean.mean() == pytest.approx(sales.mean(), rel=0.4)
    assert moments.variance.mean() == pytest.approx(6 * moments.mean.mean(), rel=0.3)


@pytest.mark.parametrize(
    ("before", "level", "days"),
    [
        pytest.param([*[5] * 200, *[0] * 60], 5, 21, id="back after a pause"),
        pytest.param([*[80] * 100, *[0] * 200], 80, 10, id="back after most of a year"),
        pytest.param([9, *[0] * 60], 80, 10, id="launched long after a sample"),
        pytest.param([0.1] * 300, 5, 21, id="a slow mover takes off"),
        pytest.param([0.025] * 600, 0.5, 60, id="a slow mover picks up"),
    ],
)
def test_sales_that_start_again_are_taken_up(before, level, days):
    moments = moments_after(counts([*before, *[level] * days]))
    assert moments.mean == pytest.approx(level, rel=0.35)
    assert np.sqrt(moments.variance.mean()) < 3 * np.sqrt(level)


def test_one_stray_sale_does_not_bring_an_item_back():
    assert moments_after([*counts(np.full(200, 80.0)), *[0] * 60, 1]).mean.max() < 1


@pytest.mark.parametrize("seed", range(60))
def test_no_history_is_forecast_far_beyond_its_best_day(seed):
    """Stretches at levels far apart, sold singly or by the case, and often sold out."""
    chance = np.random.default_rng(seed)
    levels = np.repeat(chance.choice([0, 0.05, 0.5, 5, 100], 5), chance.integers(3, 120, 5))
    case = chance.choice([1, 6, 0.25])
    demand = case * counts([*levels, 9], seed)
    shelf = case * np.ceil(chance.choice([0.5, 1, 9]) * np.append(levels, 9) + 0.01)
    sales = np.minimum(demand, shelf)
    moments = moments_after(sales, sold_out=demand >= shelf)
    assert max(moments.mean.max(), np.sqrt(moments.variance.max())) < 3 * sales.max()


def test_a_single_sold_out_day_is_called_a_lower_bound():
    assert codes(forecast(history([500], sold_out=[0]))[1]) == ["thin_history", "mostly_sold_out"]


def sold_in(months, years, today, level=40):
    days = np.datetime64(day(today)) + np.arange(-round(365.25 * years), 0)
    return history(counts(level * np.isin(days.astype("M8[M]").astype(int) % 12 + 1, months)), end=today)


@pytest.mark.parametrize("years", [2.1, 3.1])
@pytest.mark.parametrize("months", [(5, 6, 7, 8), (5,)])
def test_goods_that_sell_for_part_of_the_year(months, years):
    """Day 60 is the first of May."""
    found = plan(
        item(costs={"ordering_cost": 20}, lead_time_days=30, sales=sold_in(months, years, today=40)), offset=40
    )
    coming = [one.forecast for one in found.outlook]
    assert (sum(coming[:19]), codes(found)) == (0, ["seasonal_item"])
    assert coming[20:31] == pytest.approx([40] * 11, rel=0.1)
    assert found.order_quantity > 400


def test_a_season_that_starts_early_goes_on():
    sales = sold_in((5, 6, 7, 8), 3, today=45)
    sales["quantities"][-3:] = [38, 43, 40]
    assert [one.forecast for one in plan(item(sales=sales), offset=45).outlook] == pytest.approx([40] * 14, rel=0.1)


def test_a_season_that_was_missed_has_stopped():
    sales = sold_in((5, 6, 7, 8), 3, today=130)
    sales["quantities"][-100:] = [0] * 100
    found = plan(item(sales=sales), offset=130)
    assert (found.order_quantity, codes(found)) == (0, ["stopped_selling"])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("mean", [0.01, 0.03, 0.1, 0.25])
def test_a_slow_movers_gaps_are_no_off_season(mean, seed):
    assert off_season_of(History(0, counts(np.full(1100, mean), seed), np.zeros(1100, bool))) is None


@pytest.mark.parametrize(
    ("sales", "code"),
    [
        ([*[20, 22, 18] * 60, *[0] * 40, 20], "unusual_sales"),
        ([*[20, 22, 18] * 60, 45, 48], "unusual_sales"),
        ([*[*[2, 1, 3] * 9, 200] * 20, 2], "bulk_sales"),
        ([*[0] * 200, 1, 0], "thin_history"),
    ],
)
def test_sales_that_it_sets_aside_are_named(sales, code):
    assert codes(forecast(history(sales))[1]) == [code]


def test_days_that_were_booked_teach_nothing():
    booked = [{"quantity": 298, "date": day(-ago)} for ago in range(1, 6)]
    assert means(history([*counts(np.full(200, 2.0)), *[300] * 5]), booked=booked) == pytest.approx(2, rel=0.25)


def test_a_week_of_history():
    (mean, low, high), found = forecast(history([20, 22, 19, 25, 30, 41, 18]))
    assert mean[:7].mean() == pytest.approx(25, rel=0.15)
    assert (high - low > 12).all()
    assert codes(found) == ["thin_history"]


@pytest.mark.parametrize(("idle", "mean", "code"), [(4, 9, "unusual_zeros"), (20, 0, "stopped_selling")])
def test_an_item_that_stops_selling(idle, mean, code):
    (found, _, _), planned = forecast(history([*counts(np.full(200, 9.0)), *[0] * idle]))
    assert (found.mean(), codes(planned)) == (pytest.approx(mean, rel=0.15), [code])
    assert bool(planned.order_quantity) == bool(mean)


def test_stale_sales_keep_their_weekdays():
    (mean, _, _), found = forecast(history(counts(weekly(100, 200, end=-31)), end=-31))
    assert (mean[:7], codes(found)) == (pytest.approx(100 * WEEK, rel=0.08), ["stale_history"])


def test_sales_from_today_on_are_not_used():
    sales = counts(weekly(100, 70))
    (before, _), (after, found) = forecast(history(sales)), forecast(history([*sales, 900, 900], end=2))
    assert (after.tolist(), codes(found)) == (before.tolist(), ["later_sales_unused"])


@pytest.mark.parametrize(("mean", "sd", "whole"), [(0.07, 0.3, True), (4, 3, True), (3, 0.4, False), (50, 90, False)])
def test_draws_have_the_mean_and_spread_asked_for(mean, sd, whole):
    moments = independent_days(np.full(300, float(mean)), np.full(300, float(sd**2)))
    paths = draw(from_moments(moments, np.zeros(300), whole), 16, 300, stream=5)
    assert (paths.mean(), paths.std()) == pytest.approx((mean, sd), rel=0.015)
    assert abs(np.corrcoef(paths[:, 1:].ravel(), paths[:, :-1].ravel())[0, 1]) < 0.01
    assert (paths % 1 == 0).all() == whole
