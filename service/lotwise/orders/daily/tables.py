"""Results as tables. A table has the same columns whatever the files held, apart from those carried along."""

import re
from collections.abc import Iterable, Mapping, Sequence

from lotwise_schemas import Notice
from lotwise_schemas.daily.backtests import BacktestDay, BacktestSummary
from lotwise_schemas.daily.files import BacktestFileEntry, ListedItem, PlanFileEntry, RuleFileEntry
from lotwise_schemas.daily.plans import DatedPayment, PurchaseOrder
from lotwise_schemas.daily.rules import Performance

from ...files.tables import DAY, FIGURE, Heading, Tabular, distinct
from ...files.tables import Entry as Cell
from .entries import FileEntry, in_purchase_units

Row = Mapping[str, Cell]

ABOUT_ITEM = "id name warehouse supplier status"
QUANTITIES = "order_quantity stock_unit purchase_quantity purchase_unit"
REMARKS = "warnings error row"
PLAN = f"{ABOUT_ITEM} {QUANTITIES} offer unit_cost value delivery_date payments reason {REMARKS}"
RULES = (
    f"{ABOUT_ITEM} reorder_point order_up_to {QUANTITIES} safety_stock offer credit_case total_cost standard_error "
    f"fill_rate waste_rate mean_order_quantity cycle_days {REMARKS}"
)
BACKTEST = f"{ABOUT_ITEM} policy total_cost fill_rate waste_rate demand counted_days estimated_days {REMARKS}"
DAYS = f"id warehouse policy {' '.join(BacktestDay.model_fields)}"
SUMMARY = "policy items total_cost fill_rate waste_rate"
SUPPLIERS = "supplier lines value ordering_cost delivery_date payments reason warnings"
ORDER_LINES = f"id name warehouse {QUANTITIES} offer unit_cost value delivery_date reason"

WIDE = {"name", "reason", "warnings", "error", "payments"}
FORMATS = {
    **dict.fromkeys(("date", "delivery_date"), DAY),
    **dict.fromkeys(("fill_rate", "waste_rate"), "0.0%"),
    **dict.fromkeys(("value", "total_cost", "standard_error", "cost", "ordering_cost"), FIGURE),
    **dict.fromkeys(("safety_stock", "mean_order_quantity", "cycle_days"), FIGURE),
}
MONEY_DECIMALS = 6  # which drops the noise of a product of floats, and keeps the price of a screw
# Excel's rules for a sheet's name. It keeps "History" for itself.
LONGEST_TITLE, NOT_IN_TITLE = 31, re.compile(r"[\[\]:*?/\\\x00-\x1f\ufffe\uffff]")
RESERVED_TITLES = ("orders", "suppliers", "notes", "history")


def table(title: str, names: str, rows: Sequence[Row]) -> Tabular:
    headings = [Heading(name, name in WIDE, FORMATS.get(name, "")) for name in names.split()]
    return Tabular(title, headings, [[row.get(heading.name) for row in rows] for heading in headings] if rows else [])


def with_carried(main: Tabular, items: Sequence[ListedItem]) -> Tabular:
    """`items` has one for each row."""
    headers = list(dict.fromkeys(header for item in items for header in item.other_columns))
    names = distinct(headers, "input", (heading.name for heading in main.headings))
    columns = [[item.other_columns.get(header) for item in items] for header in headers]
    return Tabular(main.title, [*main.headings, *map(Heading, names)], [*main.columns, *columns])


def messages(warnings: Iterable[Notice]) -> str:
    return " ".join(warning.message for warning in warnings)


def in_words(payments: Sequence[DatedPayment]) -> str:
    return "; ".join(f"{payment.amount:,.2f} on {payment.date}" for payment in payments)


def about_item(entry: FileEntry) -> dict[str, Cell]:
    item = entry.item
    return {
        "id": entry.id,
        "name": item.name,
        "warehouse": item.warehouse,
        "supplier": item.supplier,
        "status": "ok" if entry.result else "error",
        "stock_unit": item.stock_unit,
        "purchase_unit": item.purchase_unit,
        "warnings": messages(entry.result.warnings) if entry.result else None,
        "error": entry.error.message if entry.error else None,
        "row": item.row,
    }


def about_performance(performance: Performance) -> dict[str, Cell]:
    return {name: getattr(performance, name) for name in ("total_cost", "fill_rate", "waste_rate")}


def plan_row(entry: PlanFileEntry) -> Row:
    if not (plan := entry.result):
        return about_item(entry)
    return about_item(entry) | {
        "order_quantity": plan.order_quantity,
        "purchase_quantity": entry.purchase_quantity,
        "offer": plan.offer,
        "unit_cost": plan.unit_cost,
        "value": round(plan.order_quantity * plan.unit_cost, MONEY_DECIMALS),
        "delivery_date": plan.delivery_date,
        "payments": in_words(plan.payments),
        "reason": plan.reason,
    }


def rule_row(entry: RuleFileEntry) -> Row:
    if not (rule := entry.result):
        return about_item(entry)
    return {
        **about_item(entry),
        **about_performance(rule.expected),
        "reorder_point": rule.reorder_point,
        "order_up_to": rule.order_up_to,
        "order_quantity": rule.order_quantity,
        "purchase_quantity": in_purchase_units(rule.order_quantity, entry.item),
        "safety_stock": rule.safety_stock,
        "offer": rule.offer,
        "credit_case": rule.credit_case,
        "standard_error": rule.expected.standard_error,
        "mean_order_quantity": rule.expected.mean_order_quantity,
        "cycle_days": rule.expected.cycle_days,
    }


def backtest_rows(entry: BacktestFileEntry) -> list[Row]:
    """One for each policy."""
    if not (result := entry.result):
        return [about_item(entry)]
    days = {"demand": result.demand, "counted_days": result.counted_days, "estimated_days": result.estimated_days}
    return [
        {**about_item(entry), "policy": policy.name, **about_performance(policy), **days} for policy in result.policies
    ]


def day_rows(entry: BacktestFileEntry) -> list[Row]:
    return [
        {"id": entry.id, "warehouse": entry.item.warehouse, "policy": policy.name}
        | {name: ("yes" if value else "no") if isinstance(value, bool) else value for name, value in day}
        for policy in (entry.result.policies if entry.result else ())
        for day in policy.days or ()
    ]


def rows_of(entry: FileEntry) -> list[Row]:
    if isinstance(entry, BacktestFileEntry):
        return backtest_rows(entry)
    return [plan_row(entry) if isinstance(entry, PlanFileEntry) else rule_row(entry)]


def summary_table(summary: BacktestSummary) -> Tabular:
    rows = [{"policy": total.name, "items": total.items, **about_performance(total)} for total in summary.policies]
    return table("Summary", SUMMARY, rows)


def suppliers_table(orders: Sequence[PurchaseOrder]) -> Tabular:
    rows: list[Row] = [
        {
            "supplier": order.supplier,
            "lines": len(order.lines),
            "value": round(order.value, MONEY_DECIMALS),
            "ordering_cost": order.ordering_cost,
            "delivery_date": order.delivery_date,
            "payments": in_words(order.payments),
            "reason": order.reason,
            "warnings": messages(order.warnings),
        }
        for order in orders
    ]
    return table("Suppliers", SUPPLIERS, rows)


def sheet_titles(suppliers: Iterable[str]) -> list[str]:
    taken, titles = set(RESERVED_TITLES), []
    for supplier in suppliers:
        title = base = NOT_IN_TITLE.sub(" ", supplier)[:LONGEST_TITLE].strip(" '") or "Supplier"
        copy = 1
        while title.lower() in taken:
            copy += 1
            title = f"{base[: LONGEST_TITLE - len(f' ({copy})')]} ({copy})"
        taken.add(title.lower())
        titles.append(title)
    return titles


def order_tables(orders: Sequence[PurchaseOrder], plan_rows: Sequence[Row]) -> list[Tabular]:
    """One for each supplier. `plan_rows` has one for each item of the request."""
    titles = sheet_titles(order.supplier for order in orders)
    return [
        table(title, ORDER_LINES, [plan_rows[line.index] for line in order.lines])
        for title, order in zip(titles, orders, strict=True)
    ]
