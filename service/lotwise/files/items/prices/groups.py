"""Which rows describe one item, and the cells that such rows leave to each other."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ....terms.units import ratio
from ...sheets import Cell, text_of
from ..fields import OF_IDENTITY, OF_ONE_PRICE, OF_PRICE_LINE
from ..headers.column import Column, holding
from ..headers.names import Trait

# What an ERP repeats for each warehouse of an item.
OF_WAREHOUSE = ("warehouse", "current_order_quantity", "current_reorder_point", "current_order_up_to", "stock")
# A line that names no unit or currency is in the item's own, whatever the vendor's other lines are in.
NEVER_SHARED = (*OF_ONE_PRICE, "purchase_unit", "purchase_factor", "price_unit", "currency")


class Groups(NamedTuple):
    positions: list[list[int]]  # of each set of two or more rows that are one item
    continuing: set[int]  # the rows with no id of their own


def ids_of(columns: list[Column]) -> Sequence[Cell]:
    return next((column.cells for column in holding(columns, "id")), [""] * len(columns[0].cells))


class Cells:
    """The cells of the columns that are read, which may be filled in."""

    def __init__(self, columns: list[Column]) -> None:
        self.columns = [column for column in columns if column.field]
        self.lists = {column: list(column.cells) for column in columns}
        for column, cells in self.lists.items():
            column.cells = cells
        self.ids = ids_of(columns)
        self.of_item = [column for column in self.columns if column.field not in OF_PRICE_LINE]
        self.of_line = [column for column in self.columns if column.field in OF_PRICE_LINE]
        self.of_identity = holding(columns, *OF_IDENTITY)
        self.suppliers, self.breaks = holding(columns, "supplier"), holding(columns, "price_break")
        self.of_one_price = [column for column in holding(columns, *OF_ONE_PRICE) if not column.is_fallback]
        self.is_price_list = bool(self.suppliers or self.breaks)

    def at(self, columns: Sequence[Column], position: int) -> tuple[Cell, ...]:
        return tuple(column.cells[position] for column in columns)

    def has_any(self, columns: Sequence[Column], position: int) -> bool:
        return any(column.cells[position] != "" for column in columns)

    def continues(self, position: int, head: int) -> bool:
        """A row with no id continues the item above, unless it says something else about an item."""
        if self.ids[position] != "":
            return False
        if self.ids[head] == "":  # Odoo does not require an id
            others = [column for column in self.columns if Trait.IN_VENDOR_TABLE not in column.traits]
            return self.is_price_list and self.has_any(others, head) and not self.has_any(others, position)
        may_differ = {*OF_WAREHOUSE, "factor_unit", "purchase_factor"} if self.has_child_table() else set()
        may_differ |= OF_PRICE_LINE if self.is_price_list else set()
        fixed = (column.cells for column in self.columns if column.field not in may_differ or column.is_fallback)
        return all(cells[position] == "" or (may_differ and cells[position] == cells[head]) for cells in fixed)

    def has_child_table(self) -> bool:
        return self.is_price_list or bool(holding(self.columns, "factor_unit", *OF_WAREHOUSE))

    def fill_down(self, position: int, head: int) -> None:
        """From the row above. A new vendor takes nothing of the last one's, and a new break nothing of its price."""
        has_vendor = self.has_any(self.suppliers, position)
        is_new_vendor = has_vendor and self.at(self.suppliers, position) != self.at(self.suppliers, position - 1)
        left_empty = set()
        if self.has_any(self.of_one_price, position):
            left_empty |= set(self.of_one_price)
        if has_vendor:
            left_empty |= {column for column in self.columns if Trait.IN_VENDOR_TABLE in column.traits}
        if self.has_any(holding(self.columns, "warehouse"), position):
            left_empty |= set(holding(self.columns, *OF_WAREHOUSE))
        for column in self.columns:
            if column.cells[position] == "" and column not in left_empty:
                is_vendors = is_new_vendor and column.field in OF_PRICE_LINE
                self.lists[column][position] = column.cells[head if is_vendors else position - 1]

    def share(self, columns: Sequence[Column], positions: list[int]) -> None:
        """An empty cell takes the value on which the other rows agree."""
        for column in columns:
            given = {column.cells[position] for position in positions} - {""}
            if len(given) == 1:
                for position in positions:
                    self.lists[column][position] = next(iter(given))

    def agree(self, columns: Sequence[Column], positions: list[int]) -> bool:
        return all(len({column.cells[position] for position in positions} - {""}) <= 1 for column in columns)

    def pick_factor(self, positions: list[int]) -> None:
        """ERPNext lists a factor for each of an item's units. Only the purchase unit's is wanted."""
        units, factors = holding(self.columns, "factor_unit"), holding(self.columns, "purchase_factor")
        if not (units and factors):
            return
        bought_in = "".join(map(text_of, self.at(holding(self.columns, "purchase_unit"), positions[0])))
        matching = (at for at in positions if bought_in and ratio(text_of(units[0].cells[at]), bought_in) == 1)
        factor = next((factors[0].cells[at] for at in matching), "")
        for position in positions:
            self.lists[factors[0]][position], self.lists[units[0]][position] = factor, bought_in


def find_blocks(cells: Cells, broken: set[int]) -> list[list[int]]:
    """Each row that has an id, with the rows that continue it."""
    blocks: list[list[int]] = []
    for position in range(len(cells.ids)):
        if blocks and blocks[-1][0] not in broken and cells.continues(position, blocks[-1][0]):
            blocks[-1].append(position)
        else:
            blocks.append([position])
    return blocks


def share_within(cells: Cells, positions: list[int]) -> None:
    if cells.agree([column for column in cells.of_item if column.field != "name"], positions):
        cells.share(cells.of_item, positions)
    by_vendor = defaultdict(list)
    for position in positions:
        by_vendor[cells.at(cells.suppliers, position)].append(position)
    own = NEVER_SHARED if cells.breaks else (*NEVER_SHARED, "min_order_quantity")  # which then serves as the break
    for rows in by_vendor.values():
        cells.share([column for column in cells.of_line if column.field not in own or column.is_fallback], rows)


def group_rows(columns: list[Column], broken: set[int]) -> Groups:
    """Also fills in the columns' cells. `broken` has the rows whose cells cannot be trusted."""
    ids = ids_of(columns)
    has_empty_ids = holding(columns, "id") and "" in ids
    may_repeat = holding(columns, "supplier", "price_break") and len(set(ids)) < len(ids)
    if not (has_empty_ids or may_repeat or holding(columns, "factor_unit")):
        return Groups([], set())
    cells = Cells(columns)
    continuing = set()
    by_item: dict[tuple[Cell | int, ...], list[int]] = defaultdict(list)
    for head, *rest in find_blocks(cells, broken):
        cells.pick_factor([head, *rest])
        for position in rest:
            cells.fill_down(position, head)
        continuing.update(rest)
        stands_alone = not cells.is_price_list or cells.ids[head] == ""
        for position in (head, *rest):
            by_item[(head if stands_alone else -1, *cells.at(cells.of_identity, position))].append(position)
    groups = []
    for positions in (positions for positions in by_item.values() if len(positions) > 1):
        if not continuing.isdisjoint(positions) or len({cells.at(cells.of_line, at) for at in positions}) > 1:
            share_within(cells, positions)
            groups.append(positions)
    return Groups(groups, continuing)
