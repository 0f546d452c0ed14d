"""/sweep: one item at many points, as columns of numbers rather than an object for each point."""

from .output import sweep_json, sweep_stream
from .plan import Plan, plan_sweep

__all__ = ["Plan", "plan_sweep", "sweep_json", "sweep_stream"]
