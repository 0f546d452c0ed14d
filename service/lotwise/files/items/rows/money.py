"""Catch two currencies, wherever they stand: in a cell, a header, a column of currencies or an option."""

from ....errors import invalid, printable
from ..headers.currencies import LOCAL, clash, split_currency
from .draft import Draft

ONE_CURRENCY = "use one currency"
MOST_COMPARED = 200  # a column with more distinct texts does not hold currencies


def currency_in_column(draft: Draft, position: int) -> str:
    text = printable(draft.text("currency", position), 20)
    return split_currency(text, in_cell=True)[0] or text


def currencies_of(draft: Draft, field: str, position: int) -> list[str]:
    """All that are named for one amount. A column of currencies is about the purchase price."""
    column, reading = draft.source(field, position)
    if reading.value is None:
        return []
    in_column = currency_in_column(draft, position) if field == "unit_cost" else ""
    return list(filter(None, (column.stated.currency if column else "", reading.currency, in_column)))


def price_currency(draft: Draft, position: int) -> str:
    return next(iter(currencies_of(draft, "unit_cost", position)), LOCAL if draft.has("currency") else "")


def name_currencies(draft: Draft) -> None:
    """Give each row the currency of its purchase price, or else of any other amount, wherever that was named."""
    fields = sorted(money_fields(draft), key=lambda name: name != "unit_cost")
    for position in range(len(draft.rows)):
        named = (currency for field in fields for currency in currencies_of(draft, field, position))
        draft.put("currency", position, next(named, None))


def money_fields(draft: Draft) -> list[str]:
    return [name for name in dict.fromkeys((*draft.columns, *draft.defaults)) if draft.fields[name].is_money]


def check_row(draft: Draft, fields: list[str], position: int, file_has: tuple[str, str]) -> None:
    named: list[str] = []
    unnamed = []
    for field in fields:
        own = currencies_of(draft, field, position)
        named += own
        if two := clash(named):
            draft.fail(position, field, f"is in {two[1]}, but the row also has {two[0]}; {ONE_CURRENCY}")
            return
        if not own and draft.number(field, position):
            unnamed.append(field)
    is_for_whole_row = draft.has("currency") and not draft.has("supplier")
    shared = [field for field in unnamed if not (is_for_whole_row and draft.source(field, position)[0])]
    if named and shared:
        message = (
            f"The file has both {file_has[0]} and {file_has[1]}. "
            f"{draft.quoted(shared[0], position)} names no currency, and was taken to be in {named[0]} here."
        )
        draft.warn(position, "mixed_currencies", message.replace(". the ", ". The "))


def check_currencies(draft: Draft) -> None:
    fields = money_fields(draft)
    columns = [column for name in fields for column in draft.columns.get(name, ())]
    for_all_rows = [column.stated.currency for column in columns if not column.is_fallback]
    for_all_rows += [reading.currency for name, reading in draft.defaults.items() if name not in draft.columns]
    if two := clash(for_all_rows):
        raise invalid("", f"the headers and options name {two[0]} and {two[1]}; {ONE_CURRENCY}")
    anywhere = {column.stated.currency for column in columns}
    anywhere |= {reading.currency for reading in draft.distinct_readings()}
    positions = range(len(draft.rows))
    if draft.has("currency"):  # an empty cell means the local one, unless the row has no supplier to quote in any
        quoted = (position for position in positions if draft.text("supplier", position) or not draft.has("supplier"))
        anywhere |= {currency_in_column(draft, position) for position in positions}
        anywhere |= {currency_in_column(draft, position) or LOCAL for position in quoted}
    if two := clash(sorted(anywhere)[:MOST_COMPARED]):
        for position in positions:
            check_row(draft, fields, position, two)
