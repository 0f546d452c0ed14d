"""What one would write without the kernel: nested quadrature, or a paper's closed form, under a SciPy minimiser."""

from math import exp, log

from scipy.integrate import quad
from scipy.optimize import minimize, minimize_scalar

from tests.reference.cost import Item


def nested_quad(p, t1, T, _case_one):
    """The definitions of docs/model.md, at quad's default tolerance. A term whose parameter is 0 is skipped."""

    def demand(t):
        return p.a * p.k * t ** (p.k - 1) + p.b * t + p.c * t * t

    def exposure(t):
        return p.sigma * t + p.alpha * max(t - p.gamma, 0) ** p.beta

    def stock(t):
        now = exposure(t)
        return quad(lambda u: demand(u) * exp(exposure(u) - now), t, t1)[0]

    def carrying(t):
        theta = p.alpha * p.beta * (t - p.gamma) ** (p.beta - 1) if t > p.gamma else 0
        return (p.h + p.h1 * t + p.C * (1 - p.v) * theta) * stock(t) * exp(-p.R * t)

    def earning(t):
        left = (exp(-p.R * t) - exp(-p.R * until)) / p.R if p.R else until - t
        return (demand(t) + (p.sigma * stock(t) if p.sigma else 0)) * left

    def backlog(t):
        return quad(lambda u: demand(u) / (1 + p.delta * (T - u)), t1, t)[0]

    until = max(p.M, t1) if p.to_stockout else p.M
    cost = p.A + quad(carrying, 0, t1)[0] - p.P * p.Ie * quad(earning, 0, min(until, t1))[0]
    if t1 > p.M:
        cost += p.C * p.Ic * quad(lambda t: stock(t) * exp(-p.R * t), p.M, t1)[0]
    if t1 < T:
        cost += p.s * quad(lambda t: backlog(t) * exp(-p.R * t), t1, T)[0]
    if t1 < T and p.delta:
        cost += p.pi * quad(lambda t: demand(t) * (1 - 1 / (1 + p.delta * (T - t))) * exp(-p.R * t), t1, T)[0]
    return cost / T


def weibull_demand(p, t1, T, case_one):
    """Eq. 7 and 9."""
    a, k, M = p.a, p.k, p.M
    cost = p.A + a / (k + 1) * (k * (p.h + p.s) * t1 ** (k + 1) + p.s * T ** (k + 1)) - p.s * a * T * t1**k
    if case_one:
        financed = a * (t1 ** (k + 1) / (k + 1) - t1 * M**k + k * M ** (k + 1) / (k + 1))
        return (cost + p.C * p.Ic * financed - p.C * p.Ie * a * t1 ** (k + 1) / (k + 1)) / T
    return (cost - p.C * p.Ie * a * t1**k * (M - k * t1 / (k + 1))) / T


def weibull_salvage(p, _t1, T, case_one):
    """Eq. 11 and 15."""
    a, n, g = p.a, p.beta + 1, p.gamma

    def held(start):
        ends = (T - g) ** n + (start - g) ** n
        inner = 2 * ((start - g) ** (n + 1) - (T - g) ** (n + 1)) / (n + 1)
        return a * ((T - start) ** 2 / 2 + p.alpha * (ends * (T - start) + inner) / n)

    spoiled = a * p.alpha * (((T - g) ** n - (-g) ** n) / n - T * (-g) ** p.beta)
    cost = p.A + p.h * held(0) + p.C * (1 - p.v) * spoiled
    if case_one:
        return (cost + p.C * p.Ic * held(p.M) - p.P * p.Ie * a * p.M**2 / 2) / T
    return (cost - p.P * p.Ie * a * (p.M - T / 2)) / T


def first_order_terms(p, t1):
    """I(t) to first order in α, as (coefficient, power of t)."""
    demand = [(d, j) for j, d in enumerate((p.a, p.b, p.c), 1) if d]
    plain = sum(d * t1**j / j for d, j in demand)
    terms = [
        (plain + p.alpha * sum(d * t1 ** (p.beta + j) / (p.beta + j) for d, j in demand), 0),
        (-p.alpha * plain, p.beta),
    ]
    return terms + [
        term for d, j in demand for term in ((-d / j, j), (p.alpha * d * (1 / j - 1 / (p.beta + j)), p.beta + j))
    ]


def area(terms, weights, start, end):
    """∫ of the terms times the polynomial with these coefficients."""
    return sum(
        c * w * (end ** (e + j) - start ** (e + j)) / (e + j) for c, e in terms for j, w in enumerate(weights, 1)
    )


def quadratic_demand(p, _t1, T, case_one):
    """Eq. 9 and 12."""
    stock, sales = first_order_terms(p, T), [(p.a, 0), (p.b, 1), (p.c, 2)]
    cost = p.A + p.C * (stock[0][0] - area(sales, [1], 0, T)) + p.h * area(stock, [1], 0, T)
    if case_one:
        return (cost + p.C * p.Ic * area(stock, [1], p.M, T) + p.P * p.Ie * area(sales, [0, 1], 0, p.M)) / T
    return (cost + p.P * p.Ie * (area(sales, [0, 1], 0, T) + (p.a + p.b * T + p.c * T * T) * T * (p.M - T))) / T


def linear_demand_inflation(p, t1, T, case_one):
    """Eq. 13 and 18."""
    stock, sales, worth = first_order_terms(p, t1), [(p.a, 0), (p.b, 1)], [1, -p.R, p.R**2 / 2]
    holding = [p.h, p.h1 - p.h * p.R, p.h * worth[2] - p.h1 * p.R, p.h1 * worth[2]]
    backlog = [(-p.a * t1 - p.b * t1 * t1 / 2, 0), (p.a, 1), (p.b / 2, 2)]
    cost = p.A + area(stock, holding, 0, t1) + p.s * area(backlog, worth, t1, T)
    cost += p.C * (stock[0][0] - area(sales, worth, 0, t1))
    if case_one:
        return (cost + p.C * p.Ic * area(stock, worth, p.M, t1) - p.P * p.Ie * area(sales, [0, *worth], 0, p.M)) / T
    return (cost - p.P * p.Ie * (area(sales, [0, *worth], 0, t1) + (p.a + p.b * t1) * t1 * (p.M - t1))) / T


def stock_dependent_demand(p, t1, T, case_one):
    """Eq. 9 and 14."""
    r = p.sigma + p.alpha
    scale, rest, grown = (p.a + p.b * t1) / r - p.b / r**2, p.a / r - p.b / r**2, exp(r * t1)

    def held(start):
        return scale * (exp(r * (t1 - start)) - 1) / r - rest * (t1 - start) - p.b * (t1 * t1 - start * start) / (2 * r)

    until, wait = t1 if case_one else p.M, T - t1
    aged = scale * (grown - 1 - r * t1) / r**2 - rest * t1 * t1 / 2 - p.b * t1**3 / (3 * r)
    sold = p.a * t1 + p.b * t1 * t1 / 2 + p.sigma * held(0)
    earned = until * sold - p.a * t1 * t1 / 2 - p.b * t1**3 / 3 - p.sigma * aged
    cost = p.A + (p.h + p.C * p.alpha) * held(0) + p.s * p.b * wait * wait * (T + 2 * t1) / 6 - p.C * p.Ie * earned
    cost += p.a * (p.s + p.pi * p.delta) * (p.delta * wait - log(1 + p.delta * wait)) / p.delta**2
    return (cost + (p.C * p.Ic * held(p.M) if case_one else 0)) / T


CLOSED_FORMS = {
    form.__name__: form
    for form in (weibull_demand, weibull_salvage, linear_demand_inflation, quadratic_demand, stock_dependent_demand)
}


def minimiser(cost, request):
    """A function that minimises once for each credit case, at SciPy's default tolerances, from Harris's cycle."""
    p = Item(request)
    guess = min((2 * p.A / (p.a * p.h)) ** 0.5, p.horizon / 2)
    longest = min(10 * guess, p.horizon, p.gamma + (10 / p.alpha) ** (1 / p.beta) if p.alpha else p.horizon)

    def in_case(case_one):
        low, high = (p.M, max(longest, min(2 * p.M, p.horizon))) if case_one else (0, min(p.M, p.horizon))
        if not p.s:
            return minimize_scalar(lambda T: cost(p, float(T), float(T), case_one), bounds=(low, high)).fun
        start = [min(max(0.7 * guess, low), high), 0.3 * guess]
        bounds = [(max(low, 1e-9), high), (0, p.horizon)]
        found = minimize(
            lambda x: cost(p, float(x[0]), float(x[0] + x[1]), case_one), start, method="Nelder-Mead", bounds=bounds
        )
        return found.fun

    return lambda: min(in_case(case_one) for case_one in (True, False) if (p.horizon > p.M if case_one else p.M > 0))
