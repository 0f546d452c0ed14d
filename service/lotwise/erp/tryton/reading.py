"""One warehouse of a Tryton database, read as a Shop. Nothing here changes the database."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from ..history import DAY, History, Movement, history_of
from ..shop import Product, Shop
from .articles import Article, read_articles, read_removal_days, shelf_life_of
from .client import Client
from .commitments import commitments_of, departures
from .levels import OrderPoint, read_order_points, rule_of
from .measures import Currency, read_units
from .purchases import OpenLine, OwnDraft, read_open_lines, read_own_drafts
from .site import Site
from .sourcing import sourcing_of
from .stock import Ledger
from .vendors import Vendor, read_market

HISTORY = timedelta(days=730)  # two years, so that a season has been seen twice
PRODUCTS_AT_ONCE = 250  # whose moves are held in memory together
QUIET = timedelta(days=7)  # a warehouse that has sold nothing for longer is probably behind with its books
CONSUMABLE = "it is marked Consumable, so Tryton does not keep count of its stock"


class Entry(NamedTuple):
    """A product, with what is needed to write back to it."""

    product: Product
    article: Article
    vendor: Vendor | None  # the one that was chosen
    vendors: Sequence[Vendor]


@dataclass(frozen=True)
class Reading:
    site: Site
    shop: Shop
    entries: tuple[Entry, ...]  # in the order of the shop's products
    currency: Currency
    own_drafts: dict[int, OwnDraft]  # which were not counted as on order


class Facts(NamedTuple):
    """What was read about one article."""

    vendors: Sequence[Vendor]
    history: History
    pending: Sequence[Movement]
    open_lines: Sequence[OpenLine]
    order_point: OrderPoint | None


def histories(
    ledger: Ledger, articles: Sequence[Article], pending: dict[int, list[Movement]], morning: date
) -> Iterator[History]:
    """Days before the warehouse's first sale are left out: it was not yet open, or not yet in Tryton."""
    today, since = ledger.site.today, morning - HISTORY
    first_day = max(since, ledger.first_sale() or today)
    balances = ledger.balances(since - DAY)
    for start in range(0, len(articles), PRODUCTS_AT_ONCE):
        ids = [article.id for article in articles[start : start + PRODUCTS_AT_ONCE]]
        done = ledger.done(ids, since)
        for key in ids:
            yield history_of([*balances[key], *done[key], *departures(pending[key], today)], first_day, morning, today)


def entry_of(article: Article, facts: Facts, home: Currency, removal_days: int, today: date) -> Entry:
    sourcing = sourcing_of(article, facts.vendors, home)
    shelf_life_days, about_life = shelf_life_of(article, facts.history, removal_days)
    lead_time_days = (sourcing.vendor and sourcing.vendor.lead_time_days) or 0
    product = Product(
        code=article.code,
        name=article.name,
        unit=article.unit.symbol,
        source=sourcing.source,
        selling_price=article.list_price,
        shelf_life_days=shelf_life_days,
        history=facts.history,
        commitments=commitments_of(article, facts.pending, facts.open_lines, lead_time_days, today),
        current_rule=rule_of(facts.order_point.levels, article.unit) if facts.order_point else None,
        warnings=(*article.warnings, *about_life, *sourcing.warnings),
        problem=CONSUMABLE if article.consumable else sourcing.problem,
    )
    return Entry(product, article, sourcing.vendor, facts.vendors)


def notes_on(ledger: Ledger) -> Iterator[str]:
    yield from ledger.site.notes
    last_sale = ledger.last_sale()
    if last_sale and ledger.site.today - last_sale > QUIET:
        yield (
            f"The warehouse's last completed sale was on {last_sale}, and the days since count as days with no demand. "
            "If shipments are waiting to be marked as done, do that first."
        )


def read_warehouse(client: Client, site: Site, morning: date) -> Reading:
    units = read_units(client)
    articles = read_articles(client, site, units)
    market = read_market(client, site, articles, units)
    order_points = read_order_points(client, site)
    own_drafts = read_own_drafts(client, site)
    open_lines = read_open_lines(client, site, units, own_drafts)
    removal_days = read_removal_days(client, site)
    ledger = Ledger(client, site, removal_days)
    pending = ledger.pending()

    entries = []
    for article, history in zip(articles, histories(ledger, articles, pending, morning), strict=True):
        key = article.id
        facts = Facts(market.vendors[key], history, pending[key], open_lines[key], order_points.get(key))
        entries.append(entry_of(article, facts, market.currency, removal_days, site.today))
    shop = Shop(site.today, morning, tuple(entry.product for entry in entries), tuple(notes_on(ledger)))
    return Reading(site, shop, tuple(entries), market.currency, own_drafts)
