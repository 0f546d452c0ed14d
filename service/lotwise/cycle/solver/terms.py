"""An item as it is bought under one offer: its prices, and when each part of an order falls due."""

from math import inf, isnan

import numpy as np

from ...runtime.jit import jit
from .rates import annuity, demand_end, starts_negative
from .records import FLOAT_STEP, SHORTEST_CYCLE, Record, Records

INSTANT = FLOAT_STEP * SHORTEST_CYCLE  # shorter credit periods and delays are not told apart, which bounds the panels
DAYS_PER_YEAR = 365.0
TYPED_PLACES = 1e6  # nobody writes days to more than six decimal places


@jit
def find_demand_end(item: Record, work: Record) -> bool:
    """False if demand is negative from the start."""
    work.demand_end = 0.0 if starts_negative(item) else demand_end(item)
    return bool(work.demand_end >= SHORTEST_CYCLE)


@jit
def as_days(years: float) -> float:
    """The days that the caller wrote: 30, not 29.999999999999996."""
    short = np.rint(years * DAYS_PER_YEAR * TYPED_PLACES) / TYPED_PLACES
    return float(short if short / DAYS_PER_YEAR == years else years * DAYS_PER_YEAR)


@jit
def add_payment(item: Record, work: Record, share: float, time: float) -> None:
    """M is the supplier's credit less the customers'. Where it is below 0, the order is financed for that long."""
    period = time
    if item.customer_credit > 0.0:
        period = (as_days(time) - as_days(item.customer_credit)) / DAYS_PER_YEAR
    work.advance_charge += item.unit_cost * item.interest_charged_rate * share * max(-period, 0.0)
    work.due = period if period > 0.0 else 0.0
    due = max(period, INSTANT) if period > 0.0 else 0.0
    if work.due_count == 0 or work.dues[work.due_count - 1] < due:
        work.dues[work.due_count] = due
        work.paid[work.due_count + 1] = work.paid[work.due_count]
        work.due_count += 1
    work.paid[work.due_count] += share


@jit
def schedule_payments(terms: Record, offer: Record, payments: Records, work: Record) -> None:
    """Fill `work.dues` with the distinct M_j. From here on, the credit period is the last of them."""
    work.due_count, work.advance_charge = 0, 0.0
    if offer.payment_count == 0:
        add_payment(terms, work, 1.0, terms.credit_period)
    for index in range(offer.first_payment, offer.first_payment + offer.payment_count):
        add_payment(terms, work, payments[index]["share"], payments[index]["time"])
    work.paid[work.due_count] = 1.0  # whatever rounding left of the sum
    terms.credit_period = work.dues[work.due_count - 1]


@jit
def apply_offer(item: Record, offer: Record, payments: Records, work: Record) -> Record:
    """A working copy of the item, with the offer's terms in place of the list's."""
    work.terms = item
    terms = work.terms
    work.list_cost = item.unit_cost
    if isnan(item.selling_price):
        terms.selling_price = item.unit_cost
    if not isnan(offer.ordering_cost):
        terms.ordering_cost = offer.ordering_cost
    terms.unit_cost = item.unit_cost * (1.0 - offer.discount) if isnan(offer.unit_cost) else offer.unit_cost
    terms.min_order_quantity = max(item.min_order_quantity, offer.min_order_quantity)
    terms.holding_cost = item.holding_cost + item.holding_rate * terms.unit_cost
    schedule_payments(terms, offer, payments, work)

    # Each unit ordered either sells or spoils. The first kind bears the advance's charge here, the second in `settle`.
    margin = item.counts_margin * (terms.selling_price - item.unit_cost)
    work.unit_gain = item.unit_cost - terms.unit_cost + margin - work.advance_charge
    if terms.deterioration_delay < INSTANT:
        terms.deterioration_delay = 0.0
    # Adding 0 turns a negative zero, which would flip the sign of 1/x, into 0.
    terms.backlog_impatience += 0.0
    terms.inflation_rate += 0.0
    terms.order_multiple += 0.0
    work.unresolved, work.horizon_cost = False, inf
    return terms


@jit
def dues_by(work: Record, t: float) -> int:
    """How many due dates lie at or before t. `work.paid` at that index is the share of the order that is paid."""
    count = 0
    while count < work.due_count and work.dues[count] <= t:
        count += 1
    return count


@jit
def time_to_dues(item: Record, work: Record, t: float, first: int, end: int) -> float:
    """Σ w_j ∫ e^−R(u − t) from t to M_j, over first ≤ j < end. A date that has passed counts below 0."""
    total = 0.0
    for j in range(first, end):
        total += (work.paid[j + 1] - work.paid[j]) * annuity(item, work.dues[j] - t)
    return total


@jit
def next_due(work: Record, t: float) -> float:
    """The first due date after t; infinite if there is none."""
    passed = dues_by(work, t)
    return float(work.dues[passed]) if passed < work.due_count else inf
