"""/batch and /batch/file: many different items."""

from pydantic import Field

from .answers import Answer, ItemError, Notice
from .base import MAX_ITEMS, Double, Int64, Request, Response
from .items import OptimizeRequest


class BatchRequest(Request):
    items: list[OptimizeRequest] = Field(
        description="An invalid or infeasible item gets its own error, and the others are solved.",
        json_schema_extra={"maxItems": MAX_ITEMS},
    )


class BatchEntry(Response):
    """Has either a result or an error."""

    index: Int64
    id: str | None
    result: Answer | None = None
    error: ItemError | None = None


class BatchResult(Response):
    results: list[BatchEntry]


class FileEntry(BatchEntry):
    row: Int64 = Field(description="The row in the file, counted from 1 as a spreadsheet does.")
    saving: Double | None = Field(default=None, description="Per year, against the row's current_order_quantity.")
    other_columns: dict[str, str] = Field(description="The row's cells that are no input, by header.")


class FileResult(Response):
    results: list[FileEntry]
    warnings: list[Notice] = Field(description="About the file as a whole, such as columns that were not used.")
