"""Stock moves into and out of the warehouse, done and still to come. Those within it are not read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from ..history import DAY, DECIMALS, Kind, Lot, Movement
from .client import Client, Domain, Record
from .site import Module, Site

MOVES_IN_A_PAGE = 10_000  # their fields are plain columns, which Tryton reads fast
MOVE_FIELDS = "product internal_quantity from_location to_location effective_date planned_date"
HOLDS_STOCK = ("storage", "view")
# By the type of the location at the far end. Any other type is another warehouse, or the road to one.
OUTWARDS = {"customer": Kind.SALE, "production": Kind.SALE, "supplier": Kind.DELIVERY, "lost_found": Kind.CORRECTION}
INWARDS = OUTWARDS | {"production": Kind.DELIVERY}
UNDATED = date.min  # the day of a move that has none


class Ledger:
    def __init__(self, client: Client, site: Site, removal_days: int = 0) -> None:
        self.client, self.site, self.removal = client, site, timedelta(days=removal_days)
        self.has_lots = Module.LOTS in site.modules
        self.types = {key: record["type"] for key, record in client.by_id("stock.location", [], "type").items()}
        within = [["parent", "child_of", [site.warehouse]], ["type", "in", HOLDS_STOCK]]
        self.inside = set(client.by_id("stock.location", within, "type"))

    def crossing(self) -> Domain:
        inside = sorted(self.inside)
        outwards = [["from_location", "in", inside], ["to_location", "not in", inside]]
        inwards = [["from_location", "not in", inside], ["to_location", "in", inside]]
        return [["company", "=", self.site.company], ["OR", outwards, inwards]]

    def lot_of(self, record: Record) -> Lot:
        last_day = record.get("shelf_life_expiration_date") or record.get("expiration_date")
        return Lot(record["id"], last_day and last_day - self.removal)

    @property
    def lot_dates(self) -> str:
        return "shelf_life_expiration_date expiration_date" if Module.SHELF_LIFE in self.site.modules else "id"

    def moves(self, domain: Domain) -> Iterator[tuple[int, Movement]]:
        """Each with its product."""
        fields = MOVE_FIELDS + "".join(f" lot.{name}" for name in self.lot_dates.split() if self.has_lots)
        for move in self.client.records("stock.move", [self.crossing(), domain], fields, MOVES_IN_A_PAGE):
            if move["to_location"] in self.inside:
                quantity, kind = move["internal_quantity"], INWARDS.get(self.types[move["from_location"]])
            else:
                quantity, kind = -move["internal_quantity"], OUTWARDS.get(self.types[move["to_location"]])
            day = move["effective_date"] or move["planned_date"] or UNDATED
            lot = self.lot_of(move["lot."]) if move.get("lot.") else None
            if quantity:
                yield move["product"], Movement(day, quantity, kind or Kind.TRANSFER, lot)

    def balances(self, day: date) -> dict[int, list[Movement]]:
        """Each product's stock at the end of a day, as the movements that would put it on an empty shelf."""
        context = {"locations": sorted(self.inside), "with_childs": False, "stock_date_end": day, "active_test": False}
        held = [["quantity", "!=", 0]]
        found: dict[int, list[Movement]] = defaultdict(list)
        products = self.client.records("product.product", held, "quantity", context=context)
        unlotted = defaultdict(float, {product["id"]: product["quantity"] for product in products})
        if self.has_lots:
            lots = self.client.records("stock.lot", held, f"product quantity {self.lot_dates}", context=context)
            for record in sorted(lots, key=lambda record: self.lot_of(record).expires or date.max):
                found[record["product"]].append(Movement(day, record["quantity"], Kind.CORRECTION, self.lot_of(record)))
                unlotted[record["product"]] -= record["quantity"]
        for product, quantity in unlotted.items():
            if rest := round(quantity, DECIMALS):
                found[product].append(Movement(day, rest, Kind.CORRECTION))
        return found

    def done(self, products: Sequence[int], since: date) -> dict[int, list[Movement]]:
        found = defaultdict(list)
        period = [["effective_date", ">=", since], ["effective_date", "<=", self.site.today]]
        for product, movement in self.moves([["product", "in", products], ["state", "=", "done"], period]):
            found[product].append(movement)
        return found

    def pending(self) -> dict[int, list[Movement]]:
        """The moves that Tryton's own forecast counts, and the late ones, which it does not."""
        found = defaultdict(list)
        done_ahead = [["state", "=", "done"], ["effective_date", ">=", self.site.today + DAY]]
        for product, movement in self.moves(["OR", ["state", "in", ["draft", "assigned"]], done_ahead]):
            found[product].append(movement)
        return found

    def first_sale(self) -> date | None:
        return self.day_of_sale("ASC")

    def last_sale(self) -> date | None:
        return self.day_of_sale("DESC")

    def day_of_sale(self, order: str) -> date | None:
        buyers = [kind for kind, meaning in OUTWARDS.items() if meaning is Kind.SALE]
        sales = [self.crossing(), ["state", "=", "done"], ["to_location.type", "in", buyers]]
        found = self.client.call(
            "stock.move", "search_read", sales, 0, 1, [["effective_date", order]], ["effective_date"]
        )
        return found[0]["effective_date"] if found else None
