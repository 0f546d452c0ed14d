"""The shop, day by day: random demand, dates, and lots that age. docs/daily.md gives the model and its method."""

from .runs.backtest import BacktestRun
from .runs.base import Run
from .runs.intake import error_of
from .runs.output import json_of, ndjson_of
from .runs.plan import PlanRun
from .runs.rules import RulesRun

__all__ = ["BacktestRun", "PlanRun", "RulesRun", "Run", "error_of", "json_of", "ndjson_of"]
