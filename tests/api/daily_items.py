"""Random daily requests that keep the rules between fields, which Schemathesis seldom does by chance.

Each number comes from its declaration: near its example, or now and then at one of its bounds.
"""

from datetime import date, timedelta

from lotwise_schemas import Offer
from lotwise_schemas.daily.items import CurrentRule, DailyConstraints, DailyParameters, Demand, Lot, Supplier
from lotwise_schemas.numbers import numbers_of

TODAY = date(2026, 3, 2)
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
TERMS = ["net 30", "2/10 net 30", "50% in advance, 50% net 30"]
AT_A_BOUND = 0.04
# Each of these excludes a field that is drawn.
NOT_DRAWN = {"deterioration_delay", "credit_period", "credit_period_days", "lead_time_days", "order_quantity"}


def day(offset):
    return str(TODAY + timedelta(offset))


def some(rng, chance, **fields):
    return {name: value for name, value in fields.items() if rng.random() < chance}


def number(rng, declared):
    if rng.random() < AT_A_BOUND:
        return rng.choice([declared.low, declared.high])
    return min(max((declared.example or 1) * 3 ** rng.uniform(-1, 1), declared.low), declared.high)


def numbers(rng, model, *always):
    drawn = {name: number(rng, declared) for name, declared in numbers_of(model).items() if name not in NOT_DRAWN}
    return some(rng, 0.3, **drawn) | {name: drawn[name] for name in always}


def series(rng, days):
    scale = rng.choice([0, 0.1, 3, 140, 140, 1e5, 1e13])
    digits = rng.choice([None, 2])
    return [None if rng.random() < 0.05 else round(scale * rng.expovariate(1), digits) for _ in range(days)]


def supply(rng):
    return some(
        rng,
        0.4,
        lead_time_days=rng.choice([0, 0.5, 1, 3, 20]),
        order_weekdays=rng.sample(WEEKDAYS, rng.randint(1, 4)),
        delivery_weekdays=rng.sample(WEEKDAYS, rng.randint(1, 6)),
        no_delivery_dates=[day(rng.randint(-5, 9)) for _ in range(3)],
        payment_terms=rng.choice(TERMS),
    )


def demand(rng):
    days = rng.choice([6, 30, 400])
    sales = {"start": day(-days), "quantities": series(rng, days), "sold_out": [day(-rng.randint(1, days))]}
    forecast = {"start": day(rng.randint(-3, 3)), "means": series(rng, 5), **some(rng, 0.5, sds=series(rng, 5))}
    steady = rng.choice([numbers(rng, Demand, "daily_mean", "daily_sd"), {"probabilities": [0.5, 0.25, 0, 0.25]}])
    return {"sales": sales} | rng.choice([{}, {}, {"forecast": forecast}, {"demand": steady}])


def item(rng):
    parameters = numbers(rng, DailyParameters, "unit_cost", "holding_rate", "lost_sale_cost")
    low, high = sorted(numbers(rng, CurrentRule, "reorder_point", "order_up_to").values())
    optional = some(
        rng,
        0.35,
        constraints=numbers(rng, DailyConstraints),
        offers=[{"name": "pallet", **numbers(rng, Offer, "unit_cost")}],
        supplier="A",
        closed_dates=[day(rng.randint(-5, 5))],
        closed_weekdays=rng.sample(WEEKDAYS, rng.randint(1, 6)),
        booked=[{"quantity": rng.choice([0, 5, 5000]), "date": day(rng.randint(-1, 6))}],
        stock=[numbers(rng, Lot, "quantity"), {"quantity": 30, "expires": day(rng.randint(-2, 9))}],
        open_orders=[{"quantity": 96, "due": day(rng.randint(-6, 9))}],
        backorders=rng.choice([0, 12.5]),
        current_rule={"reorder_point": low, "order_up_to": high},
    )
    return {"parameters": parameters, **demand(rng), **supply(rng), **optional}


def request(rng, path, count):
    supplier = {"id": "A", **numbers(rng, Supplier), **supply(rng)}
    own = {
        "/rules": {"style": rng.choice(["min_max", "fixed_quantity"])},
        "/plan": {"date": day(0)},
        "/backtest": {"start": day(-3), "warm_up_days": rng.randint(0, 1), "detail": rng.random() < 0.5},
    }
    return {"items": [item(rng) for _ in range(count)], "suppliers": [supplier], **own[path]}
