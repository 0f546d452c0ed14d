"""Three-parameter Weibull decay with salvage. The paper's R and a are a and v here. No shortages: t1 = T."""

from .paper import Cycle, Real, Symbols, Undefined, integral

SLIPS = (
    "keeps only the first order in α and applies decay before the delay γ, where it can make stock grow (eq. 2), "
    "and in case II divides the yearly interest earned by T a second time (eq. 14, 15)"
)


def level(p: Symbols, t: Real, t1: Real, T: Real) -> Real:
    """Eq. 2."""
    if p.gamma > 0 and p.beta % 1:
        raise Undefined(
            "deterioration_shape",
            "must be a whole number when there is a delay: the paper raises t − γ to this power also where it is "
            "negative (eq. 2)",
        )
    spoiling = ((T - p.gamma) ** (p.beta + 1) - (t - p.gamma) ** (p.beta + 1)) / (p.beta + 1)
    return p.a * ((T - t) * (1 - p.alpha * (t - p.gamma) ** p.beta) + p.alpha * spoiling)


def cycle(p: Symbols, t1: Real, T: Real, case_one: bool) -> Cycle:
    def stock(t: Real) -> Real:
        return level(p, t, T, T)

    if case_one:
        earned = p.a * p.M**2 / 2  # eq. 9
        financed = integral(stock, p.M, T)  # eq. 10
    else:
        earned = p.a * (p.M - T / 2)  # eq. 14, which is already per year
        financed = 0.0
    deterioration = p.C * (stock(0.0 * T) - p.a * T)  # eq. 4, 5
    costs = {
        "ordering": p.A,
        "holding": p.h * integral(stock, 0.0, T),  # eq. 7
        "deterioration": deterioration,
        "salvage": -p.v * deterioration,  # eq. 6
        "interest_charged": p.C * p.Ic * financed,
        "interest_earned": -p.P * p.Ie * earned,
    }
    return Cycle(costs, max_stock=stock(0.0 * T), sold_from_stock=p.a * T)


def check_bounded(p: Symbols) -> None:
    """Case II tends to (A − P Ie a M)/T as T falls to 0."""
    interest = p.P * p.Ie * p.a * p.M
    if interest >= p.A:
        raise Undefined(
            "ordering_cost",
            f"must exceed P × Ie × a × M = {interest:.6g}, or the paper's case II cost has no lower bound: it keeps "
            "falling as the cycle shrinks, because eq. 15 divides the yearly interest of eq. 14 by T again",
        )
