"""What a run works within: one company, one warehouse, and the modules that the database has."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from ...errors import LotwiseError, invalid, printable
from .client import Client, Record


class Module(StrEnum):
    PURCHASE = "purchase"
    LOTS = "stock_lot"
    SHELF_LIFE = "stock_lot_sled"
    QUANTITIES = "purchase_product_quantity"
    SUPPLY = "stock_supply"


# Only an administrator may list the modules, so each is known by a model and a field that it brings.
SIGNS = {
    Module.PURCHASE: ("purchase.purchase", "warehouse"),
    Module.LOTS: ("stock.lot", "number"),
    Module.SHELF_LIFE: ("stock.lot", "shelf_life_expiration_date"),
    Module.QUANTITIES: ("purchase.product_supplier", "quantity_minimal"),
    Module.SUPPLY: ("stock.order_point", "target_quantity"),
}
WITHOUT = {
    Module.LOTS: "the ages of stock are worked out from its deliveries, oldest sold first",
    Module.SHELF_LIFE: "no shelf life is read, and goods keep for ever unless you --set shelf_life_days",
    Module.QUANTITIES: "suppliers have no minimum or multiple beyond the purchase unit",
    Module.SUPPLY: "there are no order points to read or set",
}


@dataclass(frozen=True)
class Site:
    company: int
    company_name: str
    currency: int
    warehouse: int
    warehouse_name: str
    today: date  # in the company's time zone
    modules: frozenset[Module]

    def require(self, module: Module, purpose: str) -> None:
        if module not in self.modules:
            raise missing(module, purpose)

    @property
    def notes(self) -> list[str]:
        absent = [module for module in WITHOUT if module not in self.modules]
        return [f"Tryton's module {module} is not activated, so {WITHOUT[module]}." for module in absent]


def missing(module: Module, purpose: str) -> LotwiseError:
    return LotwiseError("erp_module_missing", f"{purpose} needs Tryton's module {module}; activate it in this database")


def modules_of(client: Client) -> frozenset[Module]:
    methods = set(client.send("system.listMethods"))
    models = {model for model, _ in SIGNS.values() if f"model.{model}.search_read" in methods}
    fields = {model: client.call(model, "fields_get", [], 0) for model in sorted(models)}
    return frozenset(module for module, (model, field) in SIGNS.items() if field in fields.get(model, ()))


def warehouse_of(client: Client, wanted: str | None) -> Record:
    """By its code, or by its name if no warehouse has that code."""
    warehouses = list(client.records("stock.location", [["type", "=", "warehouse"]], "code name"))
    found = warehouses
    if wanted is not None:
        found = [one for one in warehouses if one["code"] == wanted]
        found = found or [one for one in warehouses if one["name"] == wanted]
    if len(found) == 1:
        return found[0]
    choices = ", ".join(printable(one["code"] or one["name"]) for one in warehouses) or "none"
    if wanted is None:
        raise invalid("--warehouse", f"is required unless Tryton has just one warehouse; it has {choices}")
    how_many = "several warehouses" if found else "no warehouse"
    raise invalid("--warehouse", f"“{printable(wanted)}” names {how_many}; Tryton has {choices}")


def site_of(client: Client, warehouse_code: str | None) -> Site:
    modules = modules_of(client)
    if Module.PURCHASE not in modules:
        raise missing(Module.PURCHASE, "Lotwise")
    if client.context.get("company") is None:
        raise LotwiseError("erp_refused", "the Tryton user has no current company; choose one in its preferences")
    (company,) = client.call("company.company", "read", [client.context["company"]], ["rec_name", "currency"])
    warehouse = warehouse_of(client, warehouse_code)
    return Site(
        company=company["id"],
        company_name=company["rec_name"],
        currency=company["currency"],
        warehouse=warehouse["id"],
        warehouse_name=warehouse["code"] or warehouse["name"],
        today=client.call("ir.date", "today"),
        modules=modules,
    )
