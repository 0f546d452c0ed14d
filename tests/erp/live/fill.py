"""Fills an empty Tryton database with a small grocer. It runs in Tryton's environment: fill.py DATABASE ZONE

Every product that is sold sells the same amount on each of the last 28 days, so that the tests can work by hand.
"""

import sys
from datetime import datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from trytond.pool import Pool
from trytond.transaction import Transaction

DAYS = 28
DATABASE, TIME_ZONE = sys.argv[1:]
TODAY = datetime.now(ZoneInfo(TIME_ZONE)).date()


def day(offset):
    return TODAY + timedelta(days=offset)


def model(name):
    return Pool().get(name)


def make(model_name, **values):
    """Fields of modules that the database lacks are left out."""
    record = model(model_name)(**{name: value for name, value in values.items() if name in model(model_name)._fields})
    record.save()
    return record


def find(model_name, **values):
    return model(model_name).search([(name, "=", value) for name, value in values.items()])[0]


def company_named(name, currency):
    return make("company.company", party=make("party.party", name=name), currency=currency, timezone=TIME_ZONE)


def term(name, *lines):
    (made,) = model("account.invoice.payment_term").create([{"name": name, "lines": [("create", list(lines))]}])
    return made


def term_line(kind, *deltas, ratio=None):
    shares = {"ratio": Decimal(ratio), "divisor": round(1 / Decimal(ratio), 8)} if ratio else {}
    return {"type": kind, "relativedeltas": [("create", list(deltas))], **shares}


class Grocer:
    def __init__(self, company, other_company, euro):
        self.company, self.other_company, self.euro = company, other_company, euro
        self.warehouse = find("stock.location", code="WH")
        self.shelf = self.warehouse.storage_location
        self.outside = {kind: find("stock.location", type=kind) for kind in ("supplier", "customer", "lost_found")}
        self.unit, self.kilogram = find("product.uom", symbol="u"), find("product.uom", symbol="kg")
        self.case = self.pack("case", 12, self.unit)
        self.category = self.taxed_category()
        self.done = []

    def pack(self, name, size, of):
        sizes = {"factor": size, "rate": round(1 / size, 12), "rounding": 1, "digits": 0}
        return make("product.uom", name=name, symbol=name, category=of.category, **sizes)

    def taxed_category(self):
        kind = make("account.account.type", name="Costs", company=self.company, statement="income", expense=True)
        costs = make("account.account", name="Costs", company=self.company, type=kind)
        owed = make("account.account.type", name="Tax", company=self.company, statement="balance")
        account = make("account.account", name="Tax", company=self.company, type=owed)
        accounts = {"invoice_account": account, "credit_note_account": account}
        tax = make("account.tax", name="VAT", description="VAT", type="percentage", rate=Decimal("0.1"), **accounts)
        return make("product.category", name="Food", accounting=True, account_expense=costs, supplier_taxes=[tax])

    def supplier(self, name, **values):
        return make("party.party", name=name, addresses=[model("party.address")()], **values)

    def product(self, code, price, life=None, **values):
        defaults = {"default_uom": self.unit, "purchase_uom": self.unit, "account_category": self.category}
        if life:
            defaults |= {"shelf_life_state": "optional", "shelf_life_time": life}
        defaults |= {"type": "goods", "purchasable": True, "list_price": price and Decimal(price), "products": []}
        template = make("product.template", name=code.title(), **defaults | values)
        return make("product.product", template=template, suffix_code=code)

    def sells(self, party, product, prices, lead=None, **values):
        lines = [model("purchase.product_supplier.price")(quantity=q, unit_price=Decimal(p)) for q, p in prices]
        lead_time = None if lead is None else timedelta(days=lead)
        values = {"currency": self.euro, "company": self.company} | values
        make(
            "purchase.product_supplier",
            template=product.template,
            party=party,
            prices=lines,
            lead_time=lead_time,
            **values,
        )

    def move(self, product, quantity, origin, destination, offset, done=True, **values):
        places = {
            "from_location": self.outside.get(origin, origin),
            "to_location": self.outside.get(destination, destination),
        }
        values = {"company": self.company, "unit": product.default_uom, **places} | values
        move = model("stock.move")(product=product, quantity=quantity, **values)
        setattr(move, "effective_date" if done else "planned_date", day(offset))
        if move.on_change_with_unit_price_required():
            move.unit_price, move.currency = Decimal(1), self.euro
        if done:
            self.done.append(move)
        else:
            move.save()

    def trade(self, product, daily, left, skip=(), shelf=None):
        """One delivery that covers the sales and leaves `left`."""
        days = [offset for offset in range(-DAYS, 0) if offset not in skip]
        self.move(product, daily * len(days) + left, "supplier", shelf or self.shelf, -DAYS)
        for offset in days:
            self.move(product, daily, shelf or self.shelf, "customer", offset)

    def lot(self, product, expires):
        return make("stock.lot", number=f"L{expires}", product=product, shelf_life_expiration_date=day(expires))

    def purchase(self, party, product, quantity, price, *steps, **values):
        line = model("purchase.line")(
            product=product, quantity=quantity, unit=product.purchase_uom, unit_price=Decimal(price)
        )
        header = {"party": party, "invoice_address": party.addresses[0], "warehouse": self.warehouse}
        purchase = make("purchase.purchase", lines=[line], invoice_method="manual", **header | values)
        for step in steps:
            getattr(model("purchase.purchase"), step)([purchase])

    def finish(self):
        model("stock.move").save(self.done)
        model("stock.move").do(self.done)


def stock_rice(shop):
    """Sold in units and bought in cases, with two price breaks. It is all that the bare database has."""
    month_end = {"months": 1, "day": 31}
    instalments = term("Net 10", term_line("percent", {"days": 0}, ratio="0.3"), term_line("remainder", month_end))
    mill = shop.supplier("Mill", supplier_payment_term=instalments, supplier_lead_time=timedelta(days=3))
    rice = shop.product("RICE", "2", purchase_uom=shop.case)
    shop.sells(mill, rice, [(0, "12"), (10, "10.8"), (5000, "10.2")])
    shop.trade(rice, 30, left=50)
    return mill


def stock_milk(shop, dairy):
    """In weekly lots, of which one ran out two days early. One more is on its way."""
    milk = shop.product("MILK", "1", life=8, purchase_uom=shop.case, expiration_state="optional", expiration_time=30)
    shop.sells(dairy, milk, [(0, "7.2")], lead=2, quantity_minimal=4, quantity_rounding=2)
    for delivered, days_sold, left in ((-28, 7, 0), (-21, 5, 0), (-14, 7, 0), (-7, 7, 30)):
        lot = shop.lot(milk, delivered + 8)
        shop.move(milk, 40 * days_sold + left, "supplier", shop.shelf, delivered, lot=lot)
        for offset in range(delivered, delivered + days_sold):
            shop.move(milk, 40, shop.shelf, "customer", offset, lot=lot)
    shop.purchase(dairy, milk, 4, "7.2", "quote", "confirm", "process", delivery_date=day(1))


def stock_cheese(shop, dairy):
    """Weighed, and bought in wheels of 2.5 kg from the first of two suppliers."""
    cheese = shop.product(
        "CHEESE", "15", default_uom=shop.kilogram, purchase_uom=shop.pack("wheel", 2.5, shop.kilogram)
    )
    shop.sells(shop.supplier("Market"), cheese, [(0, "19")], lead=4, sequence=20)
    shop.sells(dairy, cheese, [(0, "20")], lead=2, sequence=10)
    shop.trade(cheese, 3.25, left=1.5)


def stock_tea(shop):
    """Priced in dollars, and moved about in ways that are not sales."""
    dollar = make("currency.currency", name="Dollar", code="USD", symbol="$")
    for currency, rate in ((shop.euro, "1"), (dollar, "1.25")):
        make("currency.currency.rate", currency=currency, date=day(-100), rate=Decimal(rate))
    importer = shop.supplier("Importer")
    tea = shop.product("TEA", "4")
    shop.sells(shop.supplier("Sister's supplier"), tea, [(0, "0.1")], lead=1, company=shop.other_company)
    shop.sells(importer, tea, [(0, "2.5")], lead=5, currency=dollar)
    shop.move(tea, 7, "lost_found", shop.shelf, -900)
    shop.trade(tea, 10, left=40)

    zones = {
        f"{zone}_location": make("stock.location", name=zone, type="storage") for zone in ("input", "output", "storage")
    }
    branch = make("stock.location", name="Branch", code="BR", type="warehouse", **zones).storage_location
    shop.move(tea, 25, shop.shelf, branch, -10)
    shop.move(tea, 6, branch, "customer", -9)
    shop.move(tea, 15, shop.shelf, shop.warehouse.output_location, -8)
    shop.move(tea, 4, "customer", shop.shelf, -7)
    shop.move(tea, 3, shop.shelf, "lost_found", -6)
    shop.move(tea, 2, shop.shelf, "supplier", -5)
    shop.move(tea, 500, "supplier", shop.shelf, -4, company=shop.other_company)
    shop.move(tea, 5, shop.shelf, "customer", 0)
    shop.move(tea, 18, shop.warehouse.output_location, "customer", 2, done=False)
    shop.move(tea, 1, shop.warehouse.output_location, "customer", -2, done=False)
    shop.purchase(importer, tea, 8, "2.5", currency=dollar, delivery_date=day(4))


def stock_oddments(shop, mill):
    """Products that lack something."""
    salt = shop.product("SALT", "1", account_category=None)
    shop.sells(mill, salt, [])
    shop.purchase(mill, salt, 20, "0.4", "quote", "confirm", delivery_date=day(2))
    shop.trade(salt, 20, left=5)
    shop.trade(shop.product("NO-SUPPLIER", "1"), 1, left=1)
    shop.sells(mill, shop.product("NO-PRICE", "1"), [])
    shop.sells(mill, shop.product("NO-SALES", "1"), [(0, "0.5")])
    yen = make("currency.currency", name="Yen", code="JPY", symbol="Y")
    shop.sells(mill, shop.product("NO-RATE", "1"), [(0, "50")], currency=yen)
    shop.product("DELIVERY", "1", type="service")


def add_users(company):
    """The buyer has the groups that the docs ask for, and no more. The visitor has none."""
    names = [("purchase", "group_purchase"), ("stock", "group_stock"), ("stock", "group_stock_admin")]
    groups = [model("ir.model.data").get_id(*name) for name in names]
    shared = {"password": "not a secret either", "companies": [company], "company": company}
    make("res.user", name="Buyer", login="buyer", groups=groups, **shared)
    make("res.user", name="Visitor", login="visitor", **shared)


def fill():
    euro = make("currency.currency", name="Euro", code="EUR", symbol="E")
    company, other_company = company_named("Grocer", euro), company_named("Sister", euro)
    admin = find("res.user", login="admin")
    admin.companies, admin.company = [company, other_company], company
    admin.administrator = True  # activating modules in several goes has cleared it
    admin.save()
    add_users(company)
    with Transaction().set_context(company=company.id, _skip_warnings=True):
        shop = Grocer(company, other_company, euro)
        mill = stock_rice(shop)
        if model("ir.module").search([("name", "=", "stock_supply"), ("state", "=", "activated")]):
            dairy = shop.supplier("Dairy", supplier_payment_term=term("Cash", term_line("remainder", {"weeks": 2})))
            stock_milk(shop, dairy)
            stock_cheese(shop, dairy)
            stock_tea(shop)
            stock_oddments(shop, mill)
        shop.finish()


if __name__ == "__main__":
    Pool(DATABASE).init()
    with Transaction().start(DATABASE, 1):
        fill()
