"""How much to order and how often, when goods spoil and the supplier sells on credit.

The names in `__all__`, and those of `lotwise_schemas`, are public. Submodules are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import LotwiseError

if TYPE_CHECKING:
    from .client import Client
    from .functions import backtest, batch, evaluate, optimize, plan, rules, sweep

__version__ = "0.1.0"
__all__ = ["Client", "LotwiseError", "backtest", "batch", "evaluate", "optimize", "plan", "rules", "sweep"]


def __getattr__(name: str) -> Any:
    """Import on first use, so that the client and `lotwise --help` do not wait for Numba."""
    if name not in __all__:
        raise AttributeError(f"module 'lotwise' has no attribute {name!r}")
    return getattr(import_module(".client" if name == "Client" else ".functions", __name__), name)
