"""Uthayakumar and Parvathi, from the integrals that define its costs.

The paper's K, P, α, c, β, θ and Ir are A, C, a, b, σ, α and Ic here.
"""

import numpy as np
from scipy.special import exprel, hyp2f1

from .paper import Cycle, Real, Symbols, demand, integral

SLIPS = (
    "lets only the constant part of demand be impatient (eq. 1, 5, 6), "
    "and prints results that do not follow from its own equations"
)


def exprel2(x: Real) -> Real:
    """(e^x − 1 − x)/x², also near 0."""
    return np.where(np.abs(x) < 1e-3, 1 / 2 + x / 6 + x**2 / 24 + x**3 / 120, (exprel(x) - 1) / x)


def stock(p: Symbols, t: Real, t1: Real) -> Real:
    """The solution of eq. 1 before t1, in a form that holds when σ + α = 0."""
    left = t1 - t
    x = (p.sigma + p.alpha) * left
    return demand(p, t1) * left * exprel(x) - p.b * left**2 * exprel2(x)


def impatient_share(p: Symbols, wait: Real) -> Real:
    """(δw − ln(1 + δw))/(δw)², also near 0."""
    x = p.delta * wait
    return np.where(x < 1e-3, hyp2f1(1, 2, 3, -np.minimum(x, 1e-3)) / 2, (x - np.log1p(x)) / x**2)


def stayed(p: Symbols, wait: Real) -> Real:
    """ln(1 + δw)/δ: the backorders that one unit a year of impatient demand leaves over the last `wait` years."""
    return wait / exprel(np.log1p(p.delta * wait))


def backlog(p: Symbols, t: Real, t1: Real, T: Real) -> Real:
    return p.a * (stayed(p, T - t1) - stayed(p, T - t)) + p.b * (t**2 - t1**2) / 2


def level(p: Symbols, t: Real, t1: Real, T: Real) -> Real:
    return np.where(t <= t1, stock(p, t, t1), -backlog(p, t, t1, T))


def cycle(p: Symbols, t1: Real, T: Real, case_one: bool) -> Cycle:
    def sales(t: Real) -> Real:
        return demand(p, t) + p.sigma * stock(p, t, t1)

    wait = T - t1
    held = integral(lambda t: stock(p, t, t1), 0.0, t1)
    financed = integral(lambda t: stock(p, t, t1), p.M, t1) if case_one else 0.0  # eq. 8
    earned = integral(lambda t: sales(t) * ((t1 if case_one else p.M) - t), 0.0, t1)  # eq. 7, 13
    waited = p.a * wait**2 * impatient_share(p, wait)
    costs = {
        "ordering": p.A,
        "holding": p.h * held,  # eq. 3
        "deterioration": p.C * p.alpha * held,  # eq. 4
        "shortage": p.s * (waited + p.b * wait**2 * (T + 2 * t1) / 6),  # eq. 5
        "lost_sales": p.pi * p.delta * waited,  # eq. 6
        "interest_charged": p.C * p.Ic * financed,
        "interest_earned": -p.C * p.Ie * earned,
    }
    sold = p.a * t1 + p.b * t1**2 / 2 + p.sigma * held
    return Cycle(costs, stock(p, 0.0, t1), sold, backordered=backlog(p, T, t1, T), lost=p.delta * waited)
