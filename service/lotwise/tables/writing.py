"""Orders as CSV, XLSX or JSON."""

import csv
import io
from collections.abc import Iterable
from typing import Any

import orjson

from ..planning import Json
from ..planning.text import spreadsheet_safe
from .items import ItemList
from .sheet import text_of

FIGURES = ("order_quantity", "cycle_days", "stockout_days", "total_cost", "credit_case", "offer", "reorder_point")
COLUMNS = (
    "id",
    "status",
    *FIGURES,
    "saving",
    "cycle_time",
    "stockout_time",
    "binding_constraints",
    "warnings",
    "error",
    "row",
)


def distinct(names: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    seen, result = set(taken), []
    for name in names:
        while name in seen:
            name += " (input)"
        seen.add(name)
        result.append(name)
    return result


def header_of(items: ItemList) -> list[str]:
    return [*COLUMNS, *distinct(items.carried, COLUMNS)]


def cells_of(entry: Json, items: ItemList) -> list[Any]:
    result, error = entry.get("result", {}), entry.get("error")
    return [
        entry["id"],
        result["status"] if error is None else "infeasible" if error["code"] == "infeasible" else "invalid",
        *map(result.get, FIGURES),
        entry.get("saving"),
        result.get("cycle_time"),
        result.get("stockout_time"),
        " ".join(result.get("binding_constraints", ())),
        " ".join(warning["message"] for warning in result.get("warnings", ())),
        error and error["message"],
        entry["row"],
        *(text_of(cell) if isinstance(cell, str) else cell for cell in items.rows[entry["index"]].carried),
    ]


class CsvWriter:
    def __init__(self, items: ItemList) -> None:
        self.items, self.text = items, io.StringIO()
        self.writer = csv.writer(self.text)
        self.writer.writerow(map(spreadsheet_safe, header_of(items)))

    def add(self, entries: list[Json]) -> None:
        self.writer.writerows(
            [
                spreadsheet_safe(cell) if type(cell) is str else text_of(cell) if type(cell) is float else cell
                for cell in cells_of(entry, self.items)
            ]
            for entry in entries
        )

    def finish(self) -> bytes:
        return self.text.getvalue().encode()


class XlsxWriter:
    def __init__(self, items: ItemList) -> None:
        import xlsxwriter

        self.items, self.data = items, io.BytesIO()
        self.book = xlsxwriter.Workbook(self.data, {"in_memory": True, "nan_inf_to_errors": True})
        self.sheet, header = self.book.add_worksheet("Orders"), header_of(items)
        bold, figure = self.book.add_format({"bold": True}), self.book.add_format({"num_format": "#,##0.00"})
        for column, name in enumerate(header):
            rounded = name in ("cycle_days", "stockout_days", "total_cost", "reorder_point", "saving")
            self.sheet.set_column(
                column, column, 24 if name in ("id", "credit_case") else 17, figure if rounded else None
            )
            self.sheet.write_string(0, column, name, bold)
        self.sheet.freeze_panes(1, 1)
        self.sheet.autofilter(0, 0, len(items.rows), len(header) - 1)

    def add(self, entries: list[Json]) -> None:
        """Never `write`, which would make a formula of text that looks like one."""
        for entry in entries:
            for column, cell in enumerate(cells_of(entry, self.items)):
                if isinstance(cell, int | float):
                    self.sheet.write_number(entry["index"] + 1, column, cell)
                elif cell:
                    self.sheet.write_string(entry["index"] + 1, column, cell)

    def finish(self) -> bytes:
        if self.items.warnings:
            notes = self.book.add_worksheet("Notes")
            for row, warning in enumerate(self.items.warnings):
                notes.write_string(row, 0, warning["message"])
        self.book.close()
        return self.data.getvalue()


class JsonWriter:
    def __init__(self, items: ItemList) -> None:
        self.items, self.names = items, distinct(items.carried)
        self.parts: list[bytes] = []

    def add(self, entries: list[Json]) -> None:
        for entry in entries:
            carried = map(text_of, self.items.rows[entry["index"]].carried)
            entry["other_columns"] = dict(zip(self.names, carried, strict=True))
        self.parts.append(orjson.dumps(entries)[1:-1])

    def finish(self) -> bytes:
        return b'{"results":[%b],"warnings":%b}' % (b",".join(self.parts), orjson.dumps(self.items.warnings))


WRITERS: dict[str, type[CsvWriter | XlsxWriter | JsonWriter]] = {
    "csv": CsvWriter,
    "xlsx": XlsxWriter,
    "json": JsonWriter,
}
