"""A solved row in its two forms: a line of a table, and an entry of a JSON answer."""

from typing import NamedTuple

from ..cycle.batch import entry_json
from ..cycle.columns import in_days
from ..cycle.solution import CASE_NAMES
from ..errors import LotwiseError
from ..files.items import ItemList, PurchaseUnit
from ..files.sheets import text_of
from ..wire import Json
from .solving import SolvedRow

OPTIONAL_IN_JSON = ("saving", "purchase_quantity", "purchase_unit", "warehouse", "supplier")


class Order(NamedTuple):
    """The fields up to `row` are the table's columns, in order. The others are known only from some files."""

    id: str | None
    status: str
    order_quantity: float | None = None
    cycle_days: float | None = None
    stockout_days: float | None = None
    total_cost: float | None = None
    credit_case: str | None = None
    offer: str | None = None
    reorder_point: float | None = None
    saving: float | None = None
    cycle_time: float | None = None
    stockout_time: float | None = None
    binding_constraints: str = ""
    warnings: str = ""
    error: str | None = None
    row: int = 0
    purchase_quantity: float | None = None
    purchase_unit: str | None = None
    warehouse: str | None = None
    supplier: str | None = None

    @property
    def is_solved(self) -> bool:
        """A row that is limited by the horizon has figures, but they are no order to place."""
        return self.status == "optimal"


def in_purchase_units(quantity: float, unit: PurchaseUnit) -> float:
    return float(round(quantity / unit.size))  # the order is a multiple of the unit


def order_of(solved: SolvedRow) -> Order:
    outcome = solved.outcome
    if isinstance(outcome, LotwiseError):
        status = "infeasible" if outcome.code == "infeasible" else "invalid"
        return Order(solved.id, status, error=outcome.message, row=solved.row, warehouse=solved.warehouse)
    result, (supplier, unit) = outcome.result, solved.purchase
    return Order(
        id=solved.id,
        status=outcome.status,
        order_quantity=result.order_quantity,
        cycle_days=in_days(result.cycle_time),
        stockout_days=in_days(result.stockout_time),
        total_cost=result.total_cost,
        credit_case=CASE_NAMES[result.credit_case],
        offer=outcome.deal.name,
        reorder_point=result.reorder_point if "lead_time_days" in outcome.item.values else None,
        saving=solved.saving,
        cycle_time=result.cycle_time,
        stockout_time=result.stockout_time,
        binding_constraints=" ".join(outcome.binding_constraints),
        warnings=" ".join([warning.message for warning in outcome.warnings]),
        row=solved.row,
        purchase_quantity=in_purchase_units(result.order_quantity, unit) if unit else None,
        purchase_unit=unit.name if unit else None,
        warehouse=solved.warehouse,
        supplier=supplier,
    )


def file_entry_json(rows: ItemList, position: int, solved: SolvedRow, order: Order) -> Json:
    """As `lotwise_schemas.FileEntry` declares it."""
    entry = entry_json(rows.first_index + position, solved.id, solved.outcome)
    entry["row"] = solved.row
    entry["other_columns"] = {header: text_of(cell) for header, cell in rows.carried_of(position, solved.line).items()}
    for name in OPTIONAL_IN_JSON:
        if (value := getattr(order, name)) is not None:
            entry[name] = value
    return entry
