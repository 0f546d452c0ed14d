"""What a sold-out day says about its demand."""

from math import erfc, exp, pi, sqrt

from ...runtime.jit import jit

LUMPY = 1.5  # the squared coefficient of variation above which a cubed normal is no longer like a gamma
FAR_TAIL = 6.0  # standard deviations


@jit
def normal_hazard(z: float) -> float:
    return z + 1 / z if z > FAR_TAIL else exp(-z * z / 2) / (sqrt(pi / 2) * erfc(z / sqrt(2.0)))


@jit
def demand_above(sales: float, mean: float, variance: float, whole_units: bool) -> tuple[float, float]:
    """The mean and variance of a demand that is known to be at least `sales`.

    Demand is taken as mean × y³, with y normal. The moments of y above a bound follow from a recurrence.
    """
    if sales <= 0:
        return mean, variance
    if variance > LUMPY * mean * mean:
        # Many days are 0, and the others close to exponential or geometric: what lies beyond any bound is alike.
        beyond = max(variance / mean + mean - whole_units, mean) / 2
        return sales + beyond, beyond * (beyond + whole_units)
    spread = sqrt(variance) / mean / 3
    centre = 1 - spread * spread
    bound = (max(sales - whole_units / 2, 0.0) / mean) ** (1 / 3)
    edge = spread * normal_hazard((bound - centre) / spread)
    lower, moment, third = 1.0, centre + edge, 0.0
    for k in range(2, 7):
        edge *= bound
        lower, moment = moment, centre * moment + (k - 1) * spread * spread * lower + edge
        if k == 3:
            third = moment
    return max(mean * third, sales), min(max(mean * mean * (moment - third * third), 0.0), variance)
