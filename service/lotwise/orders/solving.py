"""Solve the rows of an item list, with errors that name the row and the column, and savings against today's order."""

from collections import defaultdict
from itertools import repeat
from typing import NamedTuple, cast

from lotwise_schemas import Notice

from ..cycle.evaluate import violations
from ..cycle.pipeline import GivenPolicy, Result, price_all, solve_all
from ..cycle.solution import Optimum
from ..errors import LotwiseError
from ..files.items import ItemList
from ..files.items.fields import CURRENT_QUANTITY, Value
from ..files.items.item_list import Purchase
from ..files.items.prices.lines import PriceLine
from ..files.items.prices.offers import Supply, supplies_of, terms_of
from ..runtime.settings import Settings
from ..wire.ids import id_text
from .items import item_at, items_at

Outcome = Optimum | LotwiseError


class SolvedRow(NamedTuple):
    row: int  # in the file
    id: str | None
    outcome: Outcome  # its warnings include the row's own
    saving: float | None  # a year, against the current order quantity
    line: PriceLine | None  # of the item's price list, that the answer takes
    purchase: Purchase
    warehouse: str | None


def merit(outcome: Outcome) -> tuple[int, float]:
    """The lowest is reported. A supplier who cannot be used is passed over, but one whose terms are invalid is not."""
    if isinstance(outcome, LotwiseError):
        return 3 if outcome.code == "infeasible" else 0, 0.0
    return 1 if outcome.status == "optimal" else 2, outcome.result.total_cost


def line_taken(optimum: Optimum, supply: Supply) -> PriceLine:
    """The optimum gains the warnings about that line's payment terms."""
    line = supply.lines.get(optimum.deal.name, supply.lines[None])
    optimum.warnings.extend([notice for notice in terms_of(line).warnings if notice not in optimum.warnings])
    return line


def solve_price_lists(rows: ItemList, settings: Settings) -> tuple[dict[int, Outcome], dict[int, PriceLine]]:
    """Each way of being supplied is one request with its offers, and the cheapest wins. Both are by position."""
    outcomes: dict[int, Outcome] = {}
    supplies: list[tuple[int, Supply]] = []
    for position in rows.price_lists.keys() - rows.faults.keys():
        try:
            supplies += [(position, supply) for supply in supplies_of(rows.price_lists[position].lines)]
        except LotwiseError as error:  # in a line's payment terms
            outcomes[position] = error
    solved = solve_all([item_at(rows, position, settings, supply) for position, supply in supplies])
    rivals = defaultdict(list)
    for (position, supply), outcome in zip(supplies, solved, strict=True):
        rivals[position].append((outcome, supply))
    lines = {}
    for position, candidates in rivals.items():
        best, supply = min(candidates, key=lambda candidate: merit(candidate[0]))
        outcomes[position] = best
        if isinstance(best, Optimum):
            lines[position] = line_taken(best, supply)
    return outcomes, lines


def compare(optimum: Optimum, today: Result | LotwiseError) -> float | None:
    """The saving. Where there is none, or it is negative, the optimum gains a warning that says why."""
    if isinstance(today, LotwiseError) or not today.has_policy:
        message = f"No saving is given: {CURRENT_QUANTITY} would outlast demand, or spoil past what can be computed."
        optimum.warnings.append(Notice(code="current_policy_unpriced", message=message))
        return None
    saving = today.total_cost - optimum.result.total_cost
    if saving < 0 and (broken := violations(optimum.item, today)):
        message = f"The saving is negative because {CURRENT_QUANTITY} breaks {' and '.join(broken)}."
        optimum.warnings.append(Notice(code="current_policy_violates", message=message))
    return saving


def savings_of(rows: ItemList, optima: dict[int, Optimum]) -> dict[int, float | None]:
    """By position, for the rows that give a current order quantity."""
    quantities = rows.column(CURRENT_QUANTITY)
    policies: dict[Value, GivenPolicy] = {
        quantity: GivenPolicy(quantity=quantity) for quantity in set(quantities) if type(quantity) is float
    }
    current = {position: policies[quantities[position]] for position in optima if quantities[position]}
    priced = price_all([optima[position].item for position in current], list(current.values()))
    return {position: compare(optima[position], today) for position, today in zip(current, priced, strict=True)}


def refusal_of(rows: ItemList, position: int, outcome: Outcome | None) -> LotwiseError:
    if isinstance(outcome, LotwiseError):
        return rows.locate(outcome, position)
    return rows.error_of(position)


def solve_rows(rows: ItemList, settings: Settings) -> list[SolvedRow]:
    outcomes, lines = solve_price_lists(rows, settings)
    plain = [position for position in range(len(rows)) if position not in outcomes and position not in rows.faults]
    outcomes.update(zip(plain, solve_all(items_at(rows, plain, settings)), strict=True))
    optima = {position: outcome for position, outcome in outcomes.items() if isinstance(outcome, Optimum)}
    for position in optima if rows.on_every_row else optima.keys() & rows.notices.keys():
        optima[position].warnings.extend(rows.warnings_of(position))
    savings, positions = savings_of(rows, optima), range(len(rows))
    ids = [id_text(text, settings) for text in rows.column("id")]
    reported = [optima.get(position) or refusal_of(rows, position, outcomes.get(position)) for position in positions]
    taken = list(map(lines.get, positions))
    purchases = map(rows.purchase_of, positions, taken) if rows.names_purchases else repeat(Purchase())
    warehouses = cast(list[str | None], rows.column("warehouse"))
    return list(map(SolvedRow, rows.rows, ids, reported, map(savings.get, positions), taken, purchases, warehouses))
