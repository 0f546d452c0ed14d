"""Make one item of the rows that differ only in break, price, vendor or terms."""

from collections import Counter, defaultdict
from datetime import date
from typing import NamedTuple

from ....errors import Fault, printable
from ..fields import ALTERNATIVES, OF_PRICE_LINE, QUALIFIER_NAMES, Value
from ..headers.currencies import clash
from ..rows.draft import Draft
from ..rows.money import ONE_CURRENCY, price_currency
from .groups import Groups

# What is left of a line's qualifiers once its price and quantities have been converted.
KEPT_QUALIFIERS = ("supplier", "purchase_unit", "purchase_factor")
MOST_LINES = 500  # of one item, with those that have lapsed; some of the work grows with the square of it


class PriceLine(NamedTuple):
    """One way to buy an item."""

    position: int  # among the file's rows
    supplier: str
    minimum: float
    price: float
    values: dict[str, Value]  # of the fields in which lines may differ, with the defaults


class Item(NamedTuple):
    position: int  # of its first row
    lines: tuple[PriceLine, ...] = ()  # smallest minimum first; none for an item that has one price


def line_at(draft: Draft, position: int) -> PriceLine:
    names = sorted(name for name in OF_PRICE_LINE if name not in QUALIFIER_NAMES or name in KEPT_QUALIFIERS)
    given = {
        name: value for name in names if name in draft.values and (value := draft.values[name][position]) is not None
    }
    values: dict[str, Value] = dict(given)
    for name in names:
        if name in draft.defaults and given.keys().isdisjoint(ALTERNATIVES.get(name, [name])):
            values[name] = draft.defaults[name].value
    minimum = max(draft.number(name, position) or 0.0 for name in ("price_break", "min_order_quantity"))
    values["min_order_quantity"] = minimum or None
    price = draft.number("unit_cost", position) or 0.0
    return PriceLine(position, draft.text("supplier", position), minimum, price, values)


def is_out_of_date(draft: Draft, position: int, today: date) -> bool:
    """However its days and months are read."""
    now = today.isoformat()
    given = (draft.value(name, position) for name in ("valid_from", "valid_until"))
    starts, ends = (dates if isinstance(dates, tuple) else (now,) for dates in given)
    holds = {start <= now <= end for start in starts for end in ends}
    if len(holds) > 1:
        message = f"The price in row {draft.rows[position]} was used, but may not hold today. Write dates year first."
        draft.warn(position, "price_out_of_date", message)
    return not any(holds)


def in_force(draft: Draft, positions: list[int], today: date) -> list[int]:
    """If no line is, they are all used."""
    lapsed = [position for position in positions if is_out_of_date(draft, position, today)]
    if not lapsed:
        return positions
    rows = printable(", ".join(str(draft.rows[position]) for position in lapsed))
    kept = [position for position in positions if position not in lapsed]
    outcome = "was left out" if kept else "was used, since the item has no other"
    draft.warn(positions[0], "price_out_of_date", f"The price in row {rows} does not hold on {today}, and {outcome}.")
    return kept or positions


def check_lines(draft: Draft, lines: list[PriceLine]) -> None:
    for line in lines:
        for name, value in {"unit_cost": line.price, **line.values}.items():
            number = draft.fields[name].number if name in draft.fields else None
            if number and isinstance(value, float) and (problem := number.problem(value)):
                draft.fail(line.position, name, problem if value else "is empty or 0; give each line its price")
    currencies = [price_currency(draft, line.position) for line in lines]
    if two := clash(currencies):
        message = f"is in {two[1]}, but another price of the item is in {two[0]}; {ONE_CURRENCY}"
        draft.fail(lines[currencies.index(two[1])].position, "unit_cost", message)


def warn_of_twins(draft: Draft, lines: list[PriceLine]) -> None:
    """Two prices on the same conditions may be an old one and a new."""
    conditions = Counter(repr({**line.values, "unit_cost": None}) for line in lines)
    if max(conditions.values()) > 1:
        message = "Two lines give different prices on the same conditions. The lower was used; remove any that is old."
        draft.warn(lines[0].position, "two_prices", message)


def warn_of_repeats(draft: Draft, positions: list[int]) -> None:
    rows = printable(", ".join(str(draft.rows[position]) for position in positions))
    fix = "If they are for different places, map the column that says so to warehouse."
    draft.warn(positions[0], "repeated_id", f"Rows {rows} repeat a line, and were read as one item. {fix}")


def gather_remarks(draft: Draft, positions: list[int], used: list[int]) -> None:
    """On the item's first row. A bad line fails the item, since the best offer may be the one that was not read."""
    first = positions[0]
    faults = {position: draft.faults.pop(position) for position in positions if position in draft.faults}
    seen = set()
    for position in used:
        for fault in faults.get(position, ()):
            if (fault["field"], fault["message"]) not in seen:
                seen.add((fault["field"], fault["message"]))
                where = "" if position == first else f"in row {draft.rows[position]}, "
                draft.faults[first].append(Fault(field=fault["field"], message=where + fault["message"]))
    for position in positions[1:]:
        for notice in draft.notices.pop(position, ()):
            draft.warn(first, notice.code, notice.message)


def merge(draft: Draft, positions: list[int], continuing: set[int], today: date) -> Item:
    if len(positions) > MOST_LINES:
        message = f"the item has {len(positions):,} lines of prices, and {MOST_LINES} is the most; remove some"
        draft.faults[positions[0]] = [Fault(field="", message=message)]
        return Item(positions[0])
    used = in_force(draft, positions, today)
    distinct: dict[str, PriceLine] = {}
    for line in (line_at(draft, position) for position in used):
        distinct.setdefault(repr(sorted(line.values.items())), line)
    lines = [distinct[key] for key in sorted(distinct)]
    lines.sort(key=lambda line: (line.minimum, -line.price, line.supplier))
    if len(positions) > 1 and not any(position in draft.faults for position in used):
        check_lines(draft, lines)
        warn_of_twins(draft, lines)
        if len(lines) < len(used) and continuing.isdisjoint(used):
            warn_of_repeats(draft, used)
    gather_remarks(draft, positions, used)
    return Item(positions[0], tuple(lines) if len(positions) > 1 else ())


def split_where_items_differ(draft: Draft, positions: list[int]) -> list[list[int]]:
    """Rows of one id that differ in demand or the like are not one price list, and each gets its own answer."""
    if any(position in draft.faults for position in positions):
        return [positions]
    of_item = {name: values for name, values in draft.values.items() if name not in OF_PRICE_LINE | QUALIFIER_NAMES}
    if "stock_unit" in draft.values:
        of_item["stock_unit"] = draft.values["stock_unit"]
    alike = defaultdict(list)
    for position in positions:
        alike[tuple(values[position] for values in of_item.values())].append(position)
    if len(alike) > 1:
        name = next(name for name, values in of_item.items() if len({values[at] for at in positions}) > 1)
        rows = printable(", ".join(str(draft.rows[position]) for position in positions))
        message = f"Rows {rows} have one id but differ in {name}, so they were not read as one item's price list."
        for first, *_ in alike.values():
            draft.warn(first, "repeated_id", message)
    return list(alike.values())


def warn_of_ungrouped(draft: Draft) -> None:
    """Rows of one item that differ in price alone may be breaks, under a header that was not recognised."""
    ids = draft.values.get("id", [])
    if (
        draft.has("supplier")
        or draft.has("price_break")
        or "unit_cost" not in draft.values
        or len(set(ids)) == len(ids)
    ):
        return
    others = [values for name, values in draft.values.items() if name not in OF_PRICE_LINE]
    alike = defaultdict(list)
    for position, key in enumerate(zip(*others, strict=True)):
        if ids[position] is not None:
            alike[key].append(position)
    message = (
        "Another row gives this item another price, and each got its own answer. "
        "If they are breaks or vendors, map the column that says so to price_break or supplier."
    )
    for positions in alike.values():
        if len({draft.values["unit_cost"][position] for position in positions}) > 1:
            for position in positions:
                draft.warn(position, "repeated_id", message)


def take_break_as_minimum(draft: Draft, position: int) -> None:
    """For an item with one line."""
    if least := draft.number("price_break", position):
        own = draft.values["min_order_quantity"][position] if "min_order_quantity" in draft.values else None
        draft.put("min_order_quantity", position, max(least, own) if isinstance(own, float) else least)


def items_of(draft: Draft, groups: Groups, today: date) -> list[Item] | None:
    """In the order of their first rows, or None where each row is an item with one price."""
    is_dated = draft.has("valid_from") or draft.has("valid_until")
    if not (groups.positions or groups.continuing or is_dated or draft.has("price_break")):
        return None
    sets = [part for positions in groups.positions for part in split_where_items_differ(draft, positions)]
    grouped = {position for positions in sets for position in positions}
    sets += [[position] for position in range(len(draft.rows)) if position not in grouped]
    items = []
    for positions in sorted(sets):
        item = (
            merge(draft, positions, groups.continuing, today) if is_dated or len(positions) > 1 else Item(positions[0])
        )
        if not item.lines:
            take_break_as_minimum(draft, item.position)
        if item.position in groups.continuing:
            message = "This row has no id, and took the demand of the item above. Give each warehouse its own demand."
            draft.warn(item.position, "shared_demand", message)
        items.append(item)
    return items
