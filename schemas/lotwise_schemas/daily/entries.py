"""What the requests of /rules, /plan and /backtest share, and their answers."""

from pydantic import Field

from ..answers import ItemError
from ..base import Int64, Request, Response
from .items import DailyItem, Supplier

MAX_DAILY_ITEMS = 50_000  # the default of a limit that a server may change


class DailyRequest(Request):
    items: list[DailyItem] = Field(
        description="An invalid or infeasible item gets its own error, and the others are answered.",
        json_schema_extra={"maxItems": MAX_DAILY_ITEMS},
    )
    suppliers: list[Supplier] = Field(default_factory=list, json_schema_extra={"maxItems": MAX_DAILY_ITEMS})


class DailyEntry(Response):
    index: Int64
    id: str | None
    error: ItemError | None = None
