"""The exact long-run cost of a way of ordering for a small item, from its Markov chain. It shares no code with Lotwise.

A state is a morning after its deliveries: the stock by age, the orders due in 1, 2… days, and the units waiting.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

NEGLIGIBLE = 1e-7  # the chance of a day's demand that is left out


class State(NamedTuple):
    stock: tuple
    due: tuple
    backorders: int = 0

    @property
    def position(self):
        return sum(self.stock) + sum(self.due) - self.backorders


class LongRun(NamedTuple):
    total_cost: float
    fill_rate: float


class Chain:
    def __init__(self, item):
        given = item["parameters"]
        self.get = lambda name: given.get(name, 0)
        self.cost, self.price = given["unit_cost"], given.get("selling_price", given["unit_cost"])
        self.life, self.lead = item["constraints"].get("shelf_life_days"), item["lead_time_days"]
        self.chances = [(units, p) for units, p in enumerate(item["demand"]["probabilities"]) if p > NEGLIGIBLE]
        assert self.get("freshest_first_share") in (0, 1)
        assert self.life or not self.get("credit_period_days"), "without a shelf life, ages are not kept"

    def sell(self, stock, demand):
        """What is missing, and the interest earned."""
        earned, ages = 0.0, range(len(stock))
        for age in ages if self.get("freshest_first_share") else reversed(ages):
            sold = min(stock[age], demand)
            stock[age] -= sold
            demand -= sold
            earned += sold * max(self.get("credit_period_days") - age, 0)
        return demand, earned * self.price * self.get("interest_earned_rate") / 365

    def overnight(self, stock):
        cost = stock.pop() * self.cost * (1 - self.get("salvage_fraction")) if self.life else 0.0
        for age, units in enumerate(stock):
            financed = min(max(age + 1 - self.get("credit_period_days"), 0), 1) * self.get("interest_charged_rate")
            cost += units * (self.get("holding_cost") + self.cost * (self.get("holding_rate") + financed)) / 365
        return cost

    def day(self, state, order, demand):
        """The next morning, the day's cost, and the units that were missing."""
        stock, due, waiting = list(state.stock), [*state.due, order], state.backorders

        def deliver():
            arrived = due.pop(0)
            stock[0] += max(arrived - waiting, 0)
            return max(waiting - arrived, 0)

        if not self.lead:
            waiting = deliver()
        missing, earned = self.sell(stock, demand)
        cost = self.get("ordering_cost") * (order > 0) - earned + self.overnight(stock)
        if self.get("shortage_cost"):
            waiting += missing
            cost += waiting * self.get("shortage_cost") / 365
        else:
            cost += missing * (self.price - self.cost + self.get("lost_sale_cost"))
        if self.life:
            stock.insert(0, 0)
        if self.lead:
            waiting = deliver()
        return State(tuple(stock), tuple(due), waiting), cost, missing

    def long_run(self, order_for):
        """From an empty shelf, over every state that `order_for` reaches."""
        states = [State((0,) * (self.life or 1), (0,) * max(self.lead - 1, 0))]
        numbers, moves, costs, shortfalls = {states[0]: 0}, defaultdict(float), [], []
        in_all = sum(chance for _, chance in self.chances)
        for number, state in enumerate(states):
            order = round(order_for(state))
            days = [(*self.day(state, order, demand), chance / in_all) for demand, chance in self.chances]
            for following, _, _, chance in days:
                if following not in numbers:
                    numbers[following] = len(states)
                    states.append(following)
                moves[numbers[following], number] += chance
            costs.append(sum(cost * chance for _, cost, _, chance in days))
            shortfalls.append(sum(missing * chance for _, _, missing, chance in days))
        shares = long_run_shares(moves, len(states))
        mean = sum(units * chance for units, chance in self.chances) / in_all
        return LongRun(365 * shares @ costs, 1 - shares @ shortfalls / mean)


def long_run_shares(moves, count, restart=1e-10):
    """With a tiny chance of starting again, which also settles a chain with several closed classes."""
    matrix = sparse.csc_array((list(moves.values()), tuple(zip(*moves, strict=True))), (count, count))
    shares = np.atleast_1d(spsolve(sparse.eye_array(count, format="csc") - (1 - restart) * matrix, np.eye(1, count)[0]))
    return shares / shares.sum()


def following_rule(rule, constraints):
    """`rule` has reorder_point, and order_up_to or order_quantity."""
    pack, most = constraints["order_multiple"], constraints.get("max_order_quantity", 10**9)

    def order_for(state):
        if state.position > rule["reorder_point"]:
            return 0
        if rule.get("order_up_to") is not None:
            need = rule["order_up_to"] - state.position
        else:
            need = max(rule["order_quantity"], rule["reorder_point"] - state.position)
        return min(-(-max(need, constraints.get("min_order_quantity", 0)) // pack), most // pack) * pack

    return order_for


def item_in(state, item, today):
    """The item as /plan is asked about it on such a morning."""
    return item | {
        "stock": [{"quantity": units, "age_days": age} for age, units in enumerate(state.stock) if units],
        "open_orders": [
            {"quantity": units, "due": str(np.datetime64(today) + days)}
            for days, units in enumerate(state.due, 1)
            if units
        ],
        "backorders": state.backorders,
    }
