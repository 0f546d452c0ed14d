"""What a paper's file provides, and the mathematics that several share. Functions broadcast over t1 and T."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from scipy.special import roots_legendre

Real: TypeAlias = Any  # a float, or an array of them


@dataclass(frozen=True)
class Symbols:
    """The parameters, under the symbols of docs/model.md. Times are in years."""

    A: float
    C: float
    P: float
    a: float
    k: float
    b: float
    c: float
    sigma: float
    h: float
    h1: float
    alpha: float
    beta: float
    gamma: float
    v: float
    s: float
    delta: float
    pi: float
    M: float
    Ic: float
    Ie: float
    R: float


class Cycle(NamedTuple):
    """One cycle: signed costs by component, and units."""

    costs: dict[str, Real]
    max_stock: Real
    sold_from_stock: Real
    backordered: Real = 0.0
    lost: Real = 0.0


class Undefined(Exception):
    """The paper's cost function has no minimum for these parameters."""

    def __init__(self, parameter: str, reason: str) -> None:
        super().__init__(reason)
        self.parameter = parameter


class Paper(Protocol):
    SLIPS: str

    def level(self, p: Symbols, t: Real, t1: Real, T: Real) -> Real:
        """Stock at t, negative for backorders."""

    def cycle(self, p: Symbols, t1: Real, T: Real, case_one: bool) -> Cycle:
        """Case I is M ≤ t1."""


_x, _w = roots_legendre(64)
_NODES, _WEIGHTS = ((_x + 1) / 2) ** 4, 2 * _w * ((_x + 1) / 2) ** 3


def integral(f: Callable[[Real], Real], start: Real, end: Real) -> Real:
    """Gauss–Legendre after t = x⁴, which smooths a fractional power at the start. The nodes run along axis 0."""
    width = np.subtract(end, start)
    return np.tensordot(_WEIGHTS, f(start + np.multiply.outer(_NODES, width)), 1) * width


def demand(p: Symbols, t: Real) -> Real:
    return p.a + p.b * t + p.c * t**2


def demanded(p: Symbols, start: Real, end: Real) -> Real:
    return (end - start) * (p.a + p.b * (end + start) / 2 + p.c * (end**2 + end * start + start**2) / 3)


def first_order_stock(p: Symbols, t: Real, t1: Real) -> Real:
    """I(t) = ∫ D(u) (1 + αu^β − αt^β) du over [t, t1]."""

    def spoiling(u: Real) -> Real:
        return u ** (p.beta + 1) * (p.a / (p.beta + 1) + p.b * u / (p.beta + 2) + p.c * u**2 / (p.beta + 3))

    return demanded(p, t, t1) * (1 - p.alpha * t**p.beta) + p.alpha * (spoiling(t1) - spoiling(t))
