"""How long an item's stock lasts if demand is as expected, and what it costs to add to it."""

from math import inf

import numpy as np

from ..search.calendars import running_total
from ..search.lookahead import Lookahead
from ..search.pace import LONGEST_CYCLE, SAFETY_SDS, carrying_costs, still_there
from ..search.spans import trial_span
from ..solver.records import Floats


def days_stocked(ahead: Lookahead, reserve: float = 0.0) -> float:
    """Until the shelf and the open orders, less a reserve, are sold or expired. Past the forecast, its pace holds."""
    pace, expected = ahead.pace, ahead.forecast.distributions.expected
    demand_before = running_total(np.append(expected, pace.mean * LONGEST_CYCLE))
    days = np.append(np.arange(len(expected) + 1), len(expected) + LONGEST_CYCLE)
    served = -ahead.morning.backorders
    for lot in np.sort(ahead.morning.lots, order="arrival"):
        if lot["arrival"] > pace.lead_time and served < np.interp(lot["arrival"], days, demand_before):
            break  # it comes after a gap that an order could fill
        until_expiry = float(np.interp(lot["arrival"] + min(lot["life"], pace.life), days, demand_before))
        served = max(min(served + float(lot["quantity"]), until_expiry), served)
    served -= reserve
    if served >= demand_before[-1]:
        return inf
    return float(np.interp(served, demand_before, days))


def days_until_needed(ahead: Lookahead) -> float:
    """Until it needs an order."""
    return max(days_stocked(ahead, SAFETY_SDS * ahead.pace.spread) - ahead.pace.lead_time, 0.0)


def unseen_by_age(ahead: Lookahead, deal: int) -> Floats:
    """What a trial does not count of the cost of a unit that is kept to each age. The last is for one never sold."""
    economics, left = ahead.economics, still_there(ahead.economics)
    terms = economics.deals[deal]
    costs = carrying_costs(economics, terms, left) * left
    write_off = left[-1] * terms["unit_cost"] * (1 - economics.goods.salvage_fraction)
    nightly = np.append(np.diff(costs), write_off)
    weights = trial_span(ahead.pace).weights[ahead.due[0] :][: len(nightly)]
    nightly[: len(weights)] = 0.0  # what it saves on those nights fades as its holding does
    if len(weights) == len(nightly):
        nightly[-1] = write_off * (1 - weights[-1])
    return running_total(nightly)


def costs_past_the_trial(ahead: Lookahead, deal: int, quantities: Floats) -> Floats:
    """Of orders for today: the holding and the waste that come after their trial has faded out.

    They sell when the stock before them is gone, which for an overstocked item is long after any trial.
    """
    unseen = unseen_by_age(ahead, deal)
    never_sold = unseen[-1]
    first_age = int(min(max(days_stocked(ahead) - ahead.due[0], 0.0), len(unseen)))
    saved_by_selling = running_total(ahead.pace.mean * (never_sold - unseen[first_age:-1]))
    sold = ahead.pace.mean * np.arange(len(saved_by_selling))
    costs: Floats = never_sold * quantities - np.interp(quantities, sold, saved_by_selling)
    return costs
