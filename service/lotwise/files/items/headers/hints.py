"""What to tell the caller about the columns: which were converted, and which perhaps should not have gone unused."""

import re
from difflib import SequenceMatcher

from lotwise_schemas import Notice

from ..fields import ALTERNATIVES, QUALIFIER_NAMES, Field, FieldSet
from .column import Column, holding, is_unset
from .names import NAMES
from .stated import stated_in, tokens_of, words_in
from .vocabulary import is_of_another_table, key_of, keys_of

SHELF_LIFE = re.compile(
    r"shelf ?li[fv]e|expir|\bexp (?:date|days)|best before|best by|\buse (?:by|time)|sell by|life ?(?:time|span|days)"
    r"|product life|storage life|usable life|days (?:fresh|good)|keeps for|freshness|perishab|removal (?:time|date)"
    r"|\b(?:bbd|bbe|sled|mhd|dlc|dluo|ddm|tht)\b|haltbar|restlaufzeit|houdbaar|duree de vie|peremption|caducidad"
    r"|vida util|scadenza|validade|^life\b(?! cycle)|^exp$|^keeps|max(?:imum)? age|durability"
)
# Odoo's, ERPNext's and Tryton's other columns on expiry, which add nothing to a shelf life that was read.
BESIDE_A_SHELF_LIFE = set(
    keys_of("use_time, Best Before Date, Best Before Time, has_expiry_date, Shelf Life State, Expiration State")
)
PRICE = re.compile("price|cost|preis|prix|precio|prezzo", re.IGNORECASE)
DEMAND = re.compile(r"demand|usage|consumption|\bsold\b")
# A header with one of these, beyond the name that it resembles, is about something else.
OTHER_SUBJECTS = {"id", "code", "no", "date", "name", "group", "category", "account", "method", "type", "policy"}
OTHER_SUBJECTS |= {"safety", "customer", "sale", "sales", "manufacturing", "production", "security", "tax", "value"}
OTHER_SUBJECTS |= {"sd", "std", "deviation", "variance", "variability", "change", "indirect", "extended"}
TYPO_IN_A_WORD, TYPO_IN_A_NAME = 0.8, 0.92  # difflib's ratio
MOST_LISTED = 30
MOST_COMPARED = 500  # columns; each is compared with every known name


def alike(one: str, other: str, least: float) -> bool:
    return one[:1] == other[:1] and SequenceMatcher(None, one, other).ratio() >= least


def resembles(header: str, name: str) -> bool:
    """Whether the header is the name with a typo, or with more words that leave its subject the same."""
    words, wanted = words_in(header), words_in(name)
    if not OTHER_SUBJECTS.isdisjoint(set(words) - set(wanted)):
        return False
    if len(wanted) > 1 and all(any(alike(word, part, TYPO_IN_A_WORD) for word in words) for part in wanted):
        return True
    return alike(key_of(header), key_of(name), TYPO_IN_A_NAME) or sorted(key_of(header)) == sorted(key_of(name))


def may_be_demand(header: str) -> bool:
    stated = stated_in(header)
    if stated.words == ("sales",):
        return bool(stated.periods) and not stated.currency
    return bool(DEMAND.search(" ".join(stated.words))) and OTHER_SUBJECTS.isdisjoint(stated.words)


def near_miss(column: Column, free: dict[str, str], fields: FieldSet) -> str:
    """The field that an unused column may have been meant for. `free` has the names of the fields with no column."""
    if is_of_another_table(column.header):
        return ""
    meant = next((field for name, field in free.items() if resembles(column.header, name)), "")
    if not meant and "demand_rate" in free and may_be_demand(column.header):
        meant = "demand_rate"
    return meant if meant and (not fields.fields[meant].number or column.holds_numbers()) else ""


def free_names(columns: list[Column], fields: FieldSet) -> dict[str, str]:
    taken = {other for column in columns for other in ALTERNATIVES.get(column.field, [column.field])}
    free = [name for name in fields.fields if name not in taken | QUALIFIER_NAMES | {"id"}]
    others = {label: row.field for row in NAMES if row.field in free for label in row.labels.split(", ")}
    return {name: name for name in free} | others


def looks_like_shelf_life(column: Column, has_shelf_life: bool) -> bool:
    if column.is_mapped or column.holds_units or (has_shelf_life and key_of(column.header) in BESIDE_A_SHELF_LIFE):
        return False
    return bool(SHELF_LIFE.search(" ".join(tokens_of(column.header)))) and not all(map(is_unset, column.cells))


def did_you_mean(column: Column, field: Field) -> Notice:
    unit = f" That is in {field.unit}, unless the header says otherwise." if field.unit else ""
    message = f"The column {column.quoted} was not used; did you mean {field.name}?{unit} If so, rename it or map it."
    return Notice(code="misspelt_column", message=message)


def about_near_misses(columns: list[Column], fields: FieldSet) -> list[Notice]:
    """These may change every answer, so every answer carries them."""
    free, has_shelf_life = free_names(columns, fields), bool(holding(columns, "shelf_life_days"))
    notices = []
    for column in (column for column in columns if not column.field):
        meant = "" if column.is_known or column.position >= MOST_COMPARED else near_miss(column, free, fields)
        if meant:
            notices.append(did_you_mean(column, fields.fields[meant]))
        elif looks_like_shelf_life(column, has_shelf_life):
            fix = "If it holds the days for which goods can be sold, map it to shelf_life_days; if not, to ignore."
            message = f"The column {column.quoted} looks like a shelf life, but was not used. {fix}"
            notices.append(Notice(code="unused_shelf_life", message=message))
    return notices


def about_prices(columns: list[Column]) -> list[str]:
    """For a file in which no column was read as the purchase price."""
    prices = [column for column in columns if not column.field and PRICE.search(column.header) and not column.doubt]
    quoted = [column.quoted for column in prices if column.holds_numbers()][:MOST_LISTED]
    return [f"If {' or '.join(quoted)} is what you pay the supplier, map it to unit_cost."] if quoted else []


def about_readings(columns: list[Column]) -> list[Notice]:
    notices = []
    for column in columns:
        if column.conversion:
            source = "A column for each period" if column.is_summed else column.quoted
            message = f"{source} was read as {column.field}: {column.conversion}."
            notices.append(Notice(code="converted_column", message=message))
        if column.units_in and column.field:
            message = f"{column.quoted} was read in the unit that {column.units_in.quoted} gives."
            notices.append(Notice(code="converted_column", message=message))
        if column.is_fallback:
            message = f"{column.quoted} could also be {column.field}, and was {column.notes[-1]}."
            notices.append(Notice(code="rival_column", message=message))
        elif (read := column.rival_of) and read.field not in QUALIFIER_NAMES:
            message = f"{column.quoted} could also be {read.field}, which was read from {read.quoted}."
            notices.append(Notice(code="rival_column", message=message))
    return list({notice.message: notice for notice in notices}.values())


def is_used(column: Column, fields: FieldSet) -> bool:
    return fields.is_daily if column.field == "name" else bool(column.field) or column.holds_units


def about_unused(columns: list[Column], fields: FieldSet) -> list[Notice]:
    unused = [column.quoted for column in columns if not (is_used(column, fields) or column.is_margin)]
    message = f"Not used, only carried along: {', '.join(unused[:MOST_LISTED])}."
    return [Notice(code="unused_columns", message=message)] if unused else []
