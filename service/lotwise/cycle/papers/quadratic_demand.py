"""Tripathy and Mishra (2010), from the integrals that define its costs. No shortages: t1 = T."""

from .paper import Cycle, Real, Symbols, demand, demanded, first_order_stock, integral

SLIPS = (
    "keeps only the first order in α (eq. 2), weights sales by t, not by the time left to earn interest (eq. 8, 11), "
    "and adds the interest earned to the cost instead of subtracting it (eq. 9, 12)"
)


def level(p: Symbols, t: Real, t1: Real, T: Real) -> Real:
    return first_order_stock(p, t, T)  # eq. 2


def cycle(p: Symbols, t1: Real, T: Real, case_one: bool) -> Cycle:
    def stock(t: Real) -> Real:
        return level(p, t, T, T)

    def banked(until: Real) -> Real:
        return p.a * until**2 / 2 + p.b * until**3 / 3 + p.c * until**4 / 4

    if case_one:
        earned = banked(p.M)  # eq. 8
        financed = integral(stock, p.M, T)  # eq. 7
    else:
        earned = banked(T) + demand(p, T) * T * (p.M - T)  # eq. 11
        financed = 0.0
    costs = {
        "ordering": p.A,
        "deterioration": p.C * (stock(0.0) - demanded(p, 0.0, T)),  # eq. 5
        "holding": p.h * integral(stock, 0.0, T),  # eq. 6
        "interest_charged": p.C * p.Ic * financed,
        "interest_earned": +p.P * p.Ie * earned,  # the sign of eq. 9 and 12
    }
    return Cycle(costs, max_stock=stock(0.0), sold_from_stock=demanded(p, 0.0, T))
