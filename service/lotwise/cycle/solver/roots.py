"""Chandrupatla's bracketing root finder, driven by its caller: a jitted function as an argument defeats the cache.

    search = bracket(a, f(a), b, f(b))
    while not search.done:
        search = narrow(search, f(search.x), tolerance)

The last point evaluated is the root.
"""

from typing import NamedTuple

from ...runtime.jit import jit

MAX_STEPS = 400  # enough for bisection alone to reach 1e-100 of the first width
FROM_ENDS = 1e-3  # of the width
ONE_FLOAT = 2.3e-16  # the relative distance to the next float, rounded up


class Bracket(NamedTuple):
    x: float
    near: float
    f_near: float
    far: float
    f_far: float
    steps: int
    done: bool


@jit
def bracket(a: float, f_a: float, b: float, f_b: float) -> Bracket:
    """The first trial keeps off the ends: where demand is 0 a slope vanishes, though the minimum lies inside."""
    share = f_a / (f_a - f_b)
    share = min(max(share, FROM_ENDS), 1.0 - FROM_ENDS) if 0.0 <= share <= 1.0 else 0.5
    return Bracket(a + share * (b - a), a, f_a, b, f_b, 0, False)


@jit
def narrow(search: Bracket, f: float, tolerance: float) -> Bracket:
    x = search.x
    if (f < 0.0) == (search.f_near < 0.0):
        far, f_far, old, f_old = search.far, search.f_far, search.near, search.f_near
    else:
        far, f_far, old, f_old = search.near, search.f_near, search.far, search.f_far
    # Interpolate only where the inverse quadratic through the three points is monotone.
    xi = (x - far) / (old - far)
    phi = (f - f_far) / (f_old - f_far)
    share = 0.5
    if phi * phi < xi and (1.0 - phi) * (1.0 - phi) < 1.0 - xi:
        share = f / (f_far - f) * (f_old / (f_far - f_old))
        share += (old - x) / (far - x) * (f / (f_old - f)) * (f_far / (f_old - f_far))
    step = share * (far - x)
    done = f == 0.0 or not abs(step) > tolerance + ONE_FLOAT * abs(x) or search.steps >= MAX_STEPS
    return Bracket(x + step, x, f, far, f_far, search.steps + 1, done)
