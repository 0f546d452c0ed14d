"""A supplier's purchase order, and what it says to each of its lines."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from math import fsum, inf

from lotwise_schemas import Notice
from lotwise_schemas.daily.plans import DatedPayment, OrderLine, PlanEntry, PurchaseOrder

from ...errors import printable
from ..dates import spoken
from ..wording import amount, money, tidy
from .joint import JointOrder, Line, Outcome
from .limits import OrderTerms

NAMES_SHOWN = 5
LIVES_APART = 2  # orders this many shelf lives apart leave half of the days with nothing to sell
NONE_PLANNED = "No order today: none of its items could be planned."


def named(**limits: float) -> str:
    return " and ".join(f"{name} of {money(value)}" for name, value in limits.items() if value < inf)


def value_limits(terms: OrderTerms) -> str:
    return named(min_order_value=terms.least or inf, max_order_value=terms.most)


def charges(terms: OrderTerms) -> str:
    return named(ordering_cost=terms.fee or inf, min_order_value=terms.least or inf)


def why_nothing(joint: JointOrder, terms: OrderTerms, today: int) -> str:
    next_order = spoken(today + joint.next_order_day)
    return {
        Outcome.NOT_AN_ORDER_DAY: f"today is not an order day, and the next order is likely on {next_order}",
        Outcome.PUT_OFF: f"it costs less to wait for the supplier's next order, likely on {next_order}",
        Outcome.PUT_OFF_SHORT: f"topping up to the supplier's minimum of {money(terms.least)} costs more than waiting, "
        f"likely until {next_order}",
        Outcome.NOT_WORTH_IT: f"the supplier's items sell too little to pay for its {charges(terms)}",
        Outcome.NO_ORDER_FITS: f"no order of whole packs was found within the supplier's {value_limits(terms)}",
    }.get(joint.outcome, "")


def note_for(line: Line, joint: JointOrder, terms: OrderTerms, today: int) -> str:
    """How the supplier's order changed this line, as part of the line's reason."""
    quantity, more = line.order.quantity, tidy(line.order.quantity - line.wanted)
    if nothing := why_nothing(joint, terms, today):
        return nothing
    if more > 0:
        part = "all of it is" if more == quantity else f"{amount(more)} of it {'is' if more == 1 else 'are'}"
        if joint.outcome == Outcome.FREE_FREIGHT:
            return f"{part} there to fill the order up to the supplier's free freight at {money(terms.free_from)}"
        if joint.outcome == Outcome.TOPPED_UP:
            return f"{part} there to fill the order up to the supplier's minimum of {money(terms.least)}"
    if more < 0 and terms.most < inf:
        return f"the budget of {money(terms.most)} leaves no room for {'another ' * bool(quantity)}{amount(-more)}"
    return ""


def reason_for(lines: Sequence[OrderLine], joint: JointOrder | None, terms: OrderTerms, today: int) -> str:
    if not lines:
        return f"No order today: {(joint and why_nothing(joint, terms, today)) or 'no item calls for one'}."
    change = {
        Outcome.TOPPED_UP: f", topped up to the minimum of {money(terms.least)}, which costs less than waiting",
        Outcome.FREE_FREIGHT: f", topped up to {money(terms.free_from)}, which costs less than the freight",
        Outcome.CUT: f", cut to fit the budget of {money(terms.most)} by dropping the packs that earn least",
    }.get(joint.outcome if joint else Outcome.ORDERED, "")
    count = "1 line" if len(lines) == 1 else f"{len(lines):,} lines"
    return f"Order {count} for {money(fsum(line.value for line in lines))}{change}."


def lines_of(entries: Sequence[PlanEntry]) -> Iterator[OrderLine]:
    for entry in entries:
        if (plan := entry.result) and plan.delivery_date:
            yield OrderLine(
                index=entry.index,
                id=entry.id,
                order_quantity=plan.order_quantity,
                offer=plan.offer,
                unit_cost=plan.unit_cost,
                value=tidy(plan.order_quantity * plan.unit_cost),
                delivery_date=plan.delivery_date,
                reason=plan.reason,
            )


def payments_of(entries: Sequence[PlanEntry]) -> list[DatedPayment]:
    amounts: dict[date, list[float]] = defaultdict(list)
    for entry in entries:
        for payment in entry.result.payments if entry.result else ():
            amounts[payment.date].append(payment.amount)
    return [DatedPayment(date=day, amount=tidy(fsum(amounts[day]))) for day in sorted(amounts)]


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:NAMES_SHOWN]) + f" and {len(names) - NAMES_SHOWN:,} more" * (len(names) > NAMES_SHOWN)


def about_failures(entries: Sequence[PlanEntry]) -> Iterator[Notice]:
    if failed := [entry for entry in entries if entry.error]:
        names = [f"item {entry.index}" if entry.id is None else printable(entry.id) for entry in failed]
        yield Notice(code="items_left_out", message=f"Left out because of an error: {listed(names)}.")


def about_shelf_lives(joint: JointOrder) -> Iterator[Notice]:
    short_lived = [
        printable(line.ahead.item.request.id or "an item with no id")
        for line in joint.lines
        if line.order.quantity and LIVES_APART * line.ahead.pace.life <= joint.next_order_day
    ]
    if short_lived:
        message = (
            f"The next order is likely in {joint.next_order_day:,} days. These keep for half of that at most, so much "
            f"of their demand will go unmet: {listed(short_lived)}. Ask for better terms, or buy them elsewhere."
        )
        yield Notice(code="spoils_between_orders", message=message)


def about_limits(joint: JointOrder, terms: OrderTerms) -> Iterator[Notice]:
    if joint.outcome == Outcome.NO_ORDER_FITS:
        message = f"No order fits the {value_limits(terms)} and the items' packs, minimums and maximums; change one."
        yield Notice(code="no_feasible_order", message=message)
    if joint.outcome == Outcome.NOT_WORTH_IT:
        message = f"The items sell too little to pay for the {charges(terms)}, so they will run out."
        yield Notice(code="not_worth_ordering", message=f"{message} Ask for better terms, or add items.")
    if joint.outcome == Outcome.CUT:
        wanted = fsum(line.wanted * line.ahead.item.deals[line.order.deal].unit_cost for line in joint.lines)
        message = (
            f"The items call for about {money(wanted)}, which is more than the {named(max_order_value=terms.most)}."
        )
        yield Notice(code="over_budget", message=message)


def purchase_order(
    supplier: str, terms: OrderTerms, entries: Sequence[PlanEntry], joint: JointOrder | None, today: int
) -> PurchaseOrder:
    """`joint` is None where the supplier's terms do not tie its items together."""
    lines = list(lines_of(entries))
    value = tidy(fsum(line.value for line in lines))
    have_all_failed = bool(entries) and all(entry.error for entry in entries)
    warnings = list(about_failures(entries))
    if joint:
        warnings += [*about_limits(joint, terms), *about_shelf_lives(joint)]
    return PurchaseOrder(
        supplier=supplier,
        lines=lines,
        value=value,
        ordering_cost=terms.fee_for(value),
        delivery_date=min((line.delivery_date for line in lines), default=None),
        payments=payments_of(entries),
        reason=NONE_PLANNED if have_all_failed else reason_for(lines, joint, terms, today),
        warnings=warnings,
    )
