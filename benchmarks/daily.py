"""The speed of the daily model on one core, beside stockpyl and statsforecast, and how it grows."""

import json
import re
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from lotwise.daily import PlanRun, RulesRun, json_of
from lotwise.daily.forecast.typical import first_day, typical_week
from lotwise.daily.items import prepare
from lotwise.daily.search.levels import DECIDING
from lotwise.daily.search.long_run import long_runs
from lotwise.daily.solver.records import Kind, Policy
from lotwise.runtime.settings import Settings, usable_cores
from lotwise_schemas import DailyItem
from tests.daily.joint_optimum import PAIRS
from tests.daily.shop import day, history, item, weekly
from tests.support import cases

from .harness import paired, report, timer

ONE_CORE = Settings(threads=1)
PEER_DAYS = 2_000

# By kind of goods: selling price, ordering cost in days of demand, shelf life, lead time, and other costs.
GOODS = (
    (5.0, 0.0, 2, 1, {}),
    (3.2, 0.2, 4, 1, {}),
    (3.0, 0.4, 8, 2, {}),
    (3.6, 1.0, 14, 3, {"deterioration_scale": 600, "deterioration_shape": 2}),
)


def generated_item(number, days=365):
    """Perishable goods with a weekly pattern, and a day's demand on the shelf."""
    chance, (price, ordering, life, lead_time, costs) = np.random.default_rng(number), GOODS[number % len(GOODS)]
    mean = float(np.exp(chance.uniform(1, 5)))
    sales = chance.poisson(weekly(mean, days) * chance.gamma(25, 1 / 25, days))
    return item(
        id=f"SKU-{number:05}",
        costs={"selling_price": price, "ordering_cost": ordering * mean, "freshest_first_share": 0.3, **costs},
        constraints={"shelf_life_days": life, "order_multiple": 1},
        lead_time_days=lead_time,
        sales=history(sales),
        stock=[{"quantity": round(mean), "age_days": 0}],
    )


def answered(run, request, settings=ONE_CORE):
    answer = b"".join(json_of(run(request, settings)))
    assert b'"error"' not in answer
    return answer


def textbook_items():
    """Zheng and Federgruen's, with the mean of each one's Poisson demand."""
    chosen = (case for case in cases("daily_optima") if case["name"].startswith("Zheng"))
    return [(int(case["name"].split()[-1]), case["item"]) for case in chosen]


def simulated_day():
    from stockpyl.sim import simulation
    from stockpyl.supply_chain_network import single_stage_system

    def theirs():
        rule = {"policy_type": "sS", "reorder_point": 6, "order_up_to_level": 40, "shipment_lead_time": 1}
        network = single_stage_system(holding_cost=1, stockout_cost=9, demand_type="P", mean=10, **rule)
        simulation(network, PEER_DAYS, rand_seed=1, progress_bar=False)

    prepared = prepare(DailyItem.model_validate(textbook_items()[0][1]), None)
    (run,) = long_runs(prepared, typical_week(prepared.sources, first_day(prepared.sources), 0))

    def ours():
        """It draws its demand and keeps itemised books, as the peer does."""
        sample = run.sample(DECIDING)
        sample.simulation.audit(Policy(Kind.MIN_MAX, 0, 6, 40), sample.demand)
        return sample.demand.size

    days = ours()
    our_time, their_time = paired(timer(ours), timer(theirs))
    our_day, their_day = our_time / days, their_time / PEER_DAYS
    measured = f"{our_day * 1e9:.1f} ns, {their_day * 1e6:.0f} µs"
    report("A simulated day, against stockpyl's simulator", measured, their_day / our_day, least=3000)


def exact_rules():
    from stockpyl.ss import s_s_discrete_exact

    for mean, one in textbook_items():
        ours = timer(answered, RulesRun, {"items": [one]})
        our_time, their_time = paired(ours, timer(s_s_discrete_exact, 1, 9, 64, True, mean))
        measured = f"{our_time * 1e3:.1f} ms, {their_time * 1e3:.0f} ms"
        report(f"/rules at a mean of {mean}, against `s_s_discrete_exact`", measured, their_time / our_time, least=10)


def auto_ets(sales):
    from statsforecast.models import AutoETS

    return AutoETS(season_length=7).forecast(np.array(sales, float), h=14, level=[80])


def plans_against_forecasts(items, what):
    """Each item has a year of sales that ends yesterday."""
    auto_ets(items[0]["sales"]["quantities"])
    times = []
    for one in items:
        today = str(np.datetime64(one["sales"]["start"]) + len(one["sales"]["quantities"]))
        ours = timer(answered, PlanRun, {"items": [one], "date": today})
        times.append(paired(ours, timer(auto_ets, one["sales"]["quantities"]), 3))
    our_time, their_time = map(geometric_mean, zip(*times, strict=True))
    measured = f"{our_time * 1e3:.1f} ms, {their_time * 1e3:.0f} ms"
    report(f"A whole /plan of {what}, against AutoETS's forecast", measured, their_time / our_time, least=15)


def peers():
    simulated_day()
    exact_rules()
    plans_against_forecasts([generated_item(number) for number in range(16)], "a generated item")


def suppliers():
    items = [generated_item(number) for number in range(1000)]
    alone = {"items": items, "date": day(0)}
    lines = [entry["result"] for entry in json.loads(answered(PlanRun, alone))["results"]]
    wanted = sum(line["order_quantity"] * line["unit_cost"] for line in lines)
    shared = alone | {"items": [one | {"supplier": "S"} for one in items]}
    limits = {
        "a fee and a minimum": {"min_order_value": 1.1 * wanted},
        "a fee and a budget": {"max_order_value": 0.8 * wanted},
    }
    for name, limit in limits.items():
        request = shared | {"suppliers": [{"id": "S", "ordering_cost": wanted / 50, **limit}]}
        assert json.loads(answered(PlanRun, request))["purchase_orders"][0]["lines"], "an empty order is less work"
        joint, apart = paired(timer(answered, PlanRun, request), timer(answered, PlanRun, alone), 1)
        report(f"1,000 items with {name}, against alone", f"{joint:.1f} s, {apart:.1f} s", joint / apart, most=3)
    for name, pair in PAIRS.items():
        gap = pair.gap()
        report(f"Two tiny items, {name}, against their exact optimum", f"{gap:+.2%}", 1 + gap)


def peak_memory():
    """In bytes. `getrusage` would give the parent's peak, until this process passes it."""
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def grow(count):
    """In a process of its own: the seconds, and the bytes that the request and its answer add."""
    answered(PlanRun, {"items": [generated_item(0)], "date": day(0)})
    before = peak_memory()
    request = {"items": [generated_item(number, 3 * 365) for number in range(count)], "date": day(0)}
    start = time.perf_counter()
    answered(PlanRun, request, Settings())
    print(time.perf_counter() - start, peak_memory() - before)


def growth():
    runs = (subprocess.check_output([sys.executable, "-m", __name__, str(count)]).split() for count in (10_000, 1_000))
    (long, large), (short, small) = (map(float, run) for run in runs)
    what = "/plan of 10,000 items with three years each, against 1,000"
    report(f"{what}: time", f"{long:.1f} s, {short:.1f} s", long / short, most=11)
    report(f"{what}: memory", f"{large / 1e6:.0f} MB, {small / 1e6:.0f} MB", large / small, most=11)
    cores = usable_cores()
    for name, run, request in (
        ("/plan", PlanRun, {"items": [generated_item(number) for number in range(400)], "date": day(0)}),
        ("/rules", RulesRun, {"items": [generated_item(number) for number in range(100)]}),
    ):
        on = partial(timer, answered, run, request)
        many, one = paired(on(Settings(threads=cores)), on(ONE_CORE), 3)
        per_item = 1e3 / len(request["items"])
        report(
            f"{name} on {cores} threads, against one",
            f"{many * per_item:.1f}, {one * per_item:.1f} ms an item",
            one / many,
        )


if __name__ == "__main__":
    grow(int(sys.argv[1]))
