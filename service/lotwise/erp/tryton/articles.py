"""The goods that the company buys, as Tryton's product forms describe them."""

from dataclasses import dataclass
from fractions import Fraction
from statistics import median_low

from lotwise_schemas import Notice

from ...errors import printable
from ..history import History
from .client import Client, Record
from .measures import Unit
from .site import Module, Site

FIELDS = "code name template consumable default_uom purchase_uom list_price_used account_category"
LIFE_FIELDS = " shelf_life_state shelf_life_time expiration_state expiration_time"
LONGEST_NAME = 150  # of a name that serves as an id, which may have 200 characters with its code
LONGEST_LIFE = 36_500  # days. A later date, such as one in 9999, stands for goods that keep
RECENT_DELIVERIES = 5  # enough that one short-dated lot does not decide a product's life


@dataclass(frozen=True)
class Article:
    """One variant of a product."""

    id: int
    template: int
    code: str
    name: str
    consumable: bool
    unit: Unit
    purchase_unit: Unit
    list_price: float | None
    account_category: int | None
    life_days: int | None
    warnings: tuple[Notice, ...]

    @property
    def purchase_size(self) -> Fraction:
        """The stock units in one purchase unit."""
        return self.purchase_unit.size / self.unit.size


def stated_life(record: Record) -> tuple[int | None, tuple[Notice, ...]]:
    """Tryton stops selling a lot at the end of its Shelf Life Time. Its Expiration Time is when it becomes unsafe."""
    shelf_life, expiration = record.get("shelf_life_time"), record.get("expiration_time")
    if shelf_life and record["shelf_life_state"] != "none":
        return shelf_life, ()
    if expiration and record["expiration_state"] != "none":
        message = f"The product has no Shelf Life Time in use, so its Expiration Time of {expiration} days was taken."
        return expiration, (Notice(code="shelf_life_assumed", message=message),)
    if shelf_life:
        message = f"The Shelf Life Time of {shelf_life} days was not used, since its state in Tryton is None."
        return None, (Notice(code="shelf_life_unused", message=message),)
    return None, ()


def article_of(record: Record, units: dict[int, Unit]) -> Article:
    life_days, warnings = stated_life(record)
    return Article(
        id=record["id"],
        template=record["template"],
        code=record["code"] or f"{printable(record['name'], LONGEST_NAME)} #{record['id']}",
        name=record["name"],
        consumable=record["consumable"],
        unit=units[record["default_uom"]],
        purchase_unit=units[record["purchase_uom"] or record["default_uom"]],
        list_price=float(record["list_price_used"]) if record["list_price_used"] else None,
        account_category=record["account_category"],
        life_days=life_days,
        warnings=warnings,
    )


def read_articles(client: Client, site: Site, units: dict[int, Unit]) -> list[Article]:
    fields = FIELDS + (LIFE_FIELDS if Module.SHELF_LIFE in site.modules else "")
    records = client.records("product.product", [["type", "=", "goods"], ["purchasable", "=", True]], fields)
    return sorted((article_of(record, units) for record in records), key=lambda article: (article.code, article.id))


def read_removal_days(client: Client, site: Site) -> int:
    """The Shelf Life Delay: how long before its date a lot no longer counts as stock."""
    if Module.SHELF_LIFE not in site.modules:
        return 0
    (configuration,) = client.call("stock.configuration", "read", [1], ["shelf_life_delay"])
    delay = configuration["shelf_life_delay"]
    return max(delay.days, 0) if delay else 0


def life_on_delivery(history: History) -> int | None:
    """The days of sale that the latest lots came with, the day of delivery included."""
    latest_last = sorted(history.deliveries, key=lambda movement: movement.day)
    lives = [(lot.expires - day).days + 1 for day, _, _, lot in latest_last if lot and lot.expires]
    lives = [life for life in lives if life <= LONGEST_LIFE]
    return median_low(lives[-RECENT_DELIVERIES:]) if lives else None


def shelf_life_of(article: Article, history: History, removal_days: int) -> tuple[int | None, list[Notice]]:
    delivered = life_on_delivery(history)
    if article.life_days is None:
        if delivered is None:
            return None, []
        message = f"The product has no Shelf Life Time, so the {delivered} days that its latest lots had were taken."
        return delivered, [Notice(code="shelf_life_assumed", message=message)]
    stated = article.life_days - removal_days
    if delivered is not None and delivered < stated:
        message = (
            f"The latest lots came with {delivered} days to sell, but the product's {stated} days were used. "
            "If that is usual, lower its Shelf Life Time."
        )
        return stated, [Notice(code="short_dated_lots", message=message)]
    return stated, []
