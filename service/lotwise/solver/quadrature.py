"""The Gauss–Legendre rule on [0, 1], with running integrals up to each node."""

import numpy as np
from numpy.polynomial import legendre

from .workspace import ORDER

_roots, _weights = legendre.leggauss(ORDER)
_ends = np.append(_roots, 1.0)

WEIGHTS = _weights / 2
NODES = (_ends + 1) / 2

# RUNNING[i] @ f integrates the polynomial through f from 0 to node i. Its last row is WEIGHTS.
_basis = np.linalg.inv(legendre.legvander(_roots, ORDER - 1))
RUNNING = np.ascontiguousarray(legendre.legval(_ends, legendre.legint(_basis, lbnd=-1)).T / 2)
RUNNING[-1] = WEIGHTS

# Row 0 is a plain panel. Row 1 substitutes t = x⁴, which smooths a fractional power at the panel's start.
OFFSETS = np.array([NODES, NODES**4])
STEPS = np.array([np.ones_like(NODES), 4 * NODES**3])
