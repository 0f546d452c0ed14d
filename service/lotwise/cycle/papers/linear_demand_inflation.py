"""Linear demand under inflation (IJMSI). The paper's c, p, x, y, c2 and Ip are C, P, h, h1, s and Ic here."""

import numpy as np

from .paper import Cycle, Real, Symbols, demand, demanded, first_order_stock, integral

SLIPS = (
    "truncates the series in α and R, charges deterioration even when nothing spoils (eq. 10), "
    "and weights sales by t, not by the time left to earn interest (eq. 11, 16)"
)


def level(p: Symbols, t: Real, t1: Real, T: Real) -> Real:
    return np.where(t <= t1, first_order_stock(p, t, t1), -demanded(p, t1, t))  # eq. 3, 4


def cycle(p: Symbols, t1: Real, T: Real, case_one: bool) -> Cycle:
    def worth(t: Real) -> Real:
        return 1 - p.R * t + (p.R * t) ** 2 / 2

    def stock_value(t: Real) -> Real:
        return first_order_stock(p, t, t1) * worth(t)

    def banked(until: Real) -> Real:
        return integral(lambda t: demand(p, t) * t * worth(t), 0.0, until)

    if case_one:
        earned = banked(p.M)  # eq. 11
        financed = integral(stock_value, p.M, t1)  # eq. 12
    else:
        earned = banked(t1) + demand(p, t1) * t1 * (p.M - t1)  # eq. 16
        financed = 0.0
    max_stock = first_order_stock(p, 0.0, t1)  # eq. 5
    costs = {
        "ordering": p.A,
        "holding": integral(lambda t: (p.h + p.h1 * t) * stock_value(t), 0.0, t1),  # eq. 8
        "shortage": p.s * integral(lambda t: demanded(p, t1, t) * worth(t), t1, T),  # eq. 9
        "deterioration": p.C * (max_stock - integral(lambda t: demand(p, t) * worth(t), 0.0, t1)),  # eq. 10
        "interest_charged": p.C * p.Ic * financed,
        "interest_earned": -p.P * p.Ie * earned,
    }
    return Cycle(costs, max_stock, sold_from_stock=demanded(p, 0.0, t1), backordered=demanded(p, t1, T))
