"""The Gauss–Legendre rule on [0, 1], with running integrals up to each node."""

import numpy as np
from numpy.polynomial import legendre

from .workspace import ORDER

_roots, _weights = legendre.leggauss(ORDER)

WEIGHTS = _weights / 2
NODES = np.append((_roots + 1) / 2, 1.0)

# RUNNING[i] @ f integrates the polynomial through f from 0 to node i.
_basis = np.linalg.inv(legendre.legvander(_roots, ORDER - 1))
RUNNING = np.ascontiguousarray(legendre.legval(_roots, legendre.legint(_basis, lbnd=-1)).T / 2)

# Row 0 is a plain panel. Row 1 substitutes t = x⁴, which smooths a fractional power at the panel's start.
OFFSETS = np.array([NODES, NODES**4])
STEPS = np.array([np.ones_like(NODES), 4 * NODES**3])
