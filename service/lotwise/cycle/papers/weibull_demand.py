"""Tripathi and Pandey (2015). The paper's K, p, α, β, m and Ir are A, C, a, k, M and Ic here."""

from .paper import Cycle, Real, Symbols

SLIPS = (
    "charges interest on ∫ D(t)(t1 − t) dt (eq. 6), which is the stock only when demand is constant, "
    "and prints times that do not minimise its own cost"
)


def level(p: Symbols, t: Real, t1: Real, T: Real) -> Real:
    return p.a * (t1**p.k - t**p.k)  # eq. 2


def cycle(p: Symbols, t1: Real, T: Real, case_one: bool) -> Cycle:
    a, k, M = p.a, p.k, p.M
    if case_one:
        earned = a * t1 ** (k + 1) / (k + 1)  # eq. 5
        financed = a * (t1 ** (k + 1) / (k + 1) - t1 * M**k + k * M ** (k + 1) / (k + 1))  # eq. 6
    else:
        earned = a * t1**k * (M - k * t1 / (k + 1))  # eq. 8
        financed = 0.0
    costs = {
        "ordering": p.A,
        "holding": p.h * a * k / (k + 1) * t1 ** (k + 1),  # eq. 3, with the exponent of eq. 7
        "shortage": p.s * a * ((T ** (k + 1) - t1 ** (k + 1)) / (k + 1) - (T - t1) * t1**k),  # eq. 4
        "interest_charged": p.C * p.Ic * financed,
        "interest_earned": -p.C * p.Ie * earned,
    }
    return Cycle(costs, max_stock=a * t1**k, sold_from_stock=a * t1**k, backordered=-level(p, T, t1, T))
