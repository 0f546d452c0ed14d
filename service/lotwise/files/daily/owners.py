"""Which item each line of a file belongs to."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from ...errors import invalid
from ..sheets import Cell, text_of
from ..sheets.layout import TOTAL
from .catalogue import some_of
from .columns import Coded, Codes, Mask, coded, distinct_pairs
from .lines import Lines

NOBODY = -1


def ids_of(lines: Lines) -> Coded:
    """A till leaves the id empty for goods that have only a name."""
    ids, names = lines.column("id"), lines.column("name")
    if "name" not in lines:
        return ids
    pairs, pair_of_line = distinct_pairs(ids.codes, names.codes)
    either = coded(names.values[name] if ids.values[own] == "" else ids.values[own] for own, name in pairs)
    return Coded(either.values, either.codes[pair_of_line])


@dataclass
class Matches:
    """What matching a file's lines has met, by the position of each item."""

    places: defaultdict[int, set[str]] = field(default_factory=lambda: defaultdict(set))
    elsewhere: defaultdict[int, list[str]] = field(default_factory=lambda: defaultdict(list))  # where it is not listed
    strangers: list[str] = field(default_factory=list)  # the ids of no item

    def owner_of(self, lines: Lines, name: str, place: str) -> int:
        catalogue = lines.context.catalogue
        namesakes = catalogue.named(name)
        found = catalogue.at(namesakes, place)
        if len(found) == 1:
            self.places[found[0]].add(place)
            return found[0]
        if found:
            fail_namesakes(lines, found, place)
        elif namesakes:
            for position in namesakes:
                self.elsewhere[position].append(place)
        elif name:
            self.strangers.append(name)
        return NOBODY


def owners_of(lines: Lines, counts: Mask) -> Codes:
    """For each line, the position of its item, or NOBODY. Of the lines that count, those of no item are reported."""
    ids, places = ids_of(lines), lines.column("warehouse")
    pairs, pair_of_line = distinct_pairs(ids.codes, places.codes)
    pair_counts = np.bincount(pair_of_line[counts], minlength=len(pairs)) > 0
    matches, unreported = Matches(), Matches()
    owners = [
        (matches if is_counted else unreported).owner_of(lines, text_of(ids.values[own]), text_of(places.values[place]))
        for (own, place), is_counted in zip(pairs, pair_counts, strict=True)
    ]
    has_matches = any(lines.context.catalogue.named(text_of(cell)) for cell in ids.values)
    report_strangers(lines, matches.strangers, has_matches)
    report_places(lines, matches.places, matches.elsewhere)
    owner_of_line: Codes = np.array(owners, np.int32)[pair_of_line]
    report_nameless(lines, ids, owner_of_line, counts)
    return owner_of_line


def fail_namesakes(lines: Lines, positions: list[int], place: str) -> None:
    items = [lines.context.catalogue.items[position] for position in positions]
    if len({item.warehouse for item in items}) > 1 and not place:
        message = "the item list has this id in several warehouses, and a line does not say which; give its warehouse"
    else:
        message = "the item list has this id more than once, so its lines cannot be shared out; list it once"
    for item in items:
        item.fail(lines.kind, message)


def report_strangers(lines: Lines, names: list[str], has_matches: bool) -> None:
    if not names:
        return
    if not has_matches and lines.kind == "sales":
        listed = some_of(item.id for item in lines.context.catalogue.items[:3])
        raise invalid("id", f"none of its ids, such as {some_of(names[:3])}, is in the item list, which has {listed}")
    lines.note("unmatched_ids", f"these ids match no item, and their lines were not used: {some_of(names)}.")
    catalogue = lines.context.catalogue
    lookalikes = {position: name for name in names for position in catalogue.resembling(name)}
    for position, name in lookalikes.items():
        message = f"The {lines.title} file has lines for {some_of([name])}, which may be this item."
        catalogue.items[position].warn("unmatched_ids", f"{message} They were not used.")
    if not has_matches:
        catalogue.warn_all("unmatched_ids", f"No id in the {lines.title} file matches an item.")


def report_places(lines: Lines, places_of: dict[int, set[str]], elsewhere: dict[int, list[str]]) -> None:
    items = lines.context.catalogue.items
    shared = [places - {""} for at, places in places_of.items() if not items[at].warehouse]
    added = {place for places in shared if len(places) > 1 for place in places}
    if added:
        message = f"the item list names no warehouse, so the lines of {some_of(sorted(added))} were added together."
        lines.note("warehouses_added", message)
    if elsewhere:
        places = some_of(place for places in elsewhere.values() for place in places)
        lines.note(
            "unmatched_warehouses", f"some lines of {places} were not used, since their item is not listed there."
        )
    for position in sorted(elsewhere.keys() - places_of.keys()):
        message = f"The {lines.title} file has this item only at {some_of(elsewhere[position])}."
        items[position].warn("unmatched_warehouses", message)


def has_digits(cell: Cell) -> bool:
    return any(map(str.isdigit, text_of(cell)))


def report_nameless(lines: Lines, ids: Coded, owners: Codes, counts: Mask) -> None:
    """A line with no id may continue the one above it, and a broken line may have its id in another cell."""
    has_figure = lines.column("quantity").where(has_digits) | lines.column("outstanding").where(has_digits)
    nameless = counts & ~ids.where(lambda cell: bool(text_of(cell))) & (has_figure | ("quantity" not in lines))
    lines.refuse("id", nameless, "is empty")
    is_sum = ids.where(lambda cell: bool(TOTAL.match(text_of(cell))))
    lost = (nameless | lines.broken) & (owners == NOBODY) & ~is_sum
    for _, trouble in lines.troubles(owners, lost):
        lines.note("bad_lines", f"lines that name no item were left out: {trouble}.")
    if not nameless.any():
        return
    if not any(map(text_of, ids.values)):
        raise invalid("id", "its column is empty, so no line names an item; fill it in, or map another header")
    named_above = np.maximum.accumulate(np.where(nameless, 0, np.arange(len(lines))))
    for position, trouble in lines.troubles(owners[named_above], nameless):
        if position != NOBODY:
            message = f"A line below this item's in the {lines.title} file was left out: {trouble}."
            lines.context.catalogue.items[position].warn("bad_lines", message)
