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
    warehouse: str | None = Field(default=None, description="Where the file has a column for it.")
    supplier: str | None = Field(default=None, description="Whose price the answer takes, where the file names one.")
    purchase_quantity: Double | None = Field(default=None, description="The order_quantity, in purchase units.")
    purchase_unit: str | None = Field(default=None, description="Where it is not the unit in which goods are stocked.")
    other_columns: dict[str, str] = Field(description="The row's cells that are no input, by header.")


class ColumnReading(Response):
    """How one column of a file was read."""

    header: str
    field: str | None = Field(description="What it holds, or null if it is only carried along.")
    note: str = Field(description="How it was converted, or why it was read so. It may be empty.")
    doubt: str | None = Field(default=None, description="The warning that rows with a value in this column carry.")


class FileResult(Response):
    results: list[FileEntry]
    columns: list[ColumnReading] = Field(
        default_factory=list, description="In the file's order. The parameter column corrects one."
    )
    warnings: list[Notice] = Field(description="About the file as a whole, such as columns that were not used.")
