"""A validated item, with its supplier's defaults filled in, in the forms that the model works with."""

from dataclasses import dataclass, replace
from datetime import date
from math import ceil
from typing import NamedTuple, TypeVar

import numpy as np

from lotwise_schemas import Notice
from lotwise_schemas.base import DAYS_PER_YEAR
from lotwise_schemas.daily.items import DailyConstraints, DailyItem, Supplier, Supply

from ..errors import invalid
from ..terms.offers import Deal, deals_of
from ..terms.payments import instalments_of, paid_after
from ..terms.text import Terms, read_terms
from .advice import about_item
from .dates import WEEK, WEEKDAYS, Schedule, ordinals, weekday_mask
from .economics import economics_of, lost_sale_cost
from .forecast.history import History
from .forecast.sources import Sources, sources_of
from .solver.simulation import Economics

Value = TypeVar("Value")
NO_SUPPLIER = Supply()


class ListTerms(NamedTuple):
    read: Terms
    text: str | None = None  # if they were given as text


@dataclass(frozen=True)
class Item:
    request: DailyItem
    schedule: Schedule
    sources: Sources
    terms: ListTerms
    deals: tuple[Deal, ...]
    economics: Economics
    min_fill_rate: float

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return (*about_item(self.request, self.sources), *self.terms.read.warnings)

    @property
    def weekly_capacity(self) -> float:
        """The largest order on every order day."""
        return float(self.economics.goods.most * self.schedule.order_weekdays.sum())

    def with_history(self, history: History) -> "Item":
        return replace(self, sources=replace(self.sources, history=history))

    def on(self, today: int) -> "Item":
        """With its terms as they fall for the next delivery: a month's end is then a date, not an average."""
        if self.terms.text is None:
            return self
        order_day = next(day for day in range(today, today + WEEK) if self.schedule.is_order_day(day))
        delivery = int(self.schedule.arrivals(np.array([order_day]))[0])
        dated = read_terms(self.terms.text, delivery - order_day, date.fromordinal(delivery))
        if dated == self.terms.read:
            return self
        deals = deals_for(self.request, dated)
        return replace(self, terms=ListTerms(dated), deals=deals, economics=economics_of(self.request, deals))


def own_or(own: Value | None, default: Value | None) -> Value | None:
    return default if own is None else own


def schedule_of(item: DailyItem, supplier: Supply) -> Schedule:
    return Schedule(
        lead_time=ceil(own_or(item.lead_time_days, supplier.lead_time_days) or 0),
        order_weekdays=weekday_mask(item.order_weekdays or supplier.order_weekdays or WEEKDAYS),
        delivery_weekdays=weekday_mask(item.delivery_weekdays or supplier.delivery_weekdays or WEEKDAYS),
        no_delivery_days=ordinals([*(item.no_delivery_dates or ()), *(supplier.no_delivery_dates or ())]),
    )


def terms_of(item: DailyItem, supplier: Supply, lead_time: int) -> ListTerms:
    """The item's own terms, in any of their forms, or else its supplier's."""
    parameters = item.parameters
    if parameters.credit_period is not None:
        return ListTerms(Terms(paid_after(parameters.credit_period * DAYS_PER_YEAR)))
    if parameters.credit_period_days is not None:
        return ListTerms(Terms(paid_after(parameters.credit_period_days)))
    for source in (item, supplier):
        if source.payments is not None:
            return ListTerms(Terms(instalments_of(source.payments)))
        if source.payment_terms is not None:
            return ListTerms(read_terms(source.payment_terms, lead_time), source.payment_terms)
    return ListTerms(Terms(paid_after(0.0)))


def deals_for(item: DailyItem, terms: Terms) -> tuple[Deal, ...]:
    least = (item.constraints and item.constraints.min_order_quantity) or 0.0
    listed = Deal(None, item.parameters.unit_cost, item.parameters.ordering_cost, least, terms.payments)
    return deals_of(listed, terms.discounts, item.offers or ())


def check_running_out_costs(item: DailyItem, constraints: DailyConstraints) -> None:
    if item.parameters.shortage_cost is None and lost_sale_cost(item.parameters) <= 0 and not constraints.min_fill_rate:
        fix = "give a selling_price above unit_cost, a lost_sale_cost, a shortage_cost or constraints.min_fill_rate"
        raise invalid("parameters.selling_price", f"running out costs nothing, so nothing would be ordered; {fix}")


def prepare(request: DailyItem, supplier: Supplier | None) -> Item:
    supply, constraints = supplier or NO_SUPPLIER, request.constraints or DailyConstraints()
    check_running_out_costs(request, constraints)
    schedule, sources = schedule_of(request, supply), sources_of(request)
    terms = terms_of(request, supply, schedule.lead_time)
    deals = deals_for(request, terms.read)
    return Item(
        request, schedule, sources, terms, deals, economics_of(request, deals), constraints.min_fill_rate or 0.0
    )
