"""What a person does and sees in Tryton."""

from datetime import UTC, datetime, timedelta

from lotwise.erp.tryton.client import Login

ADMIN, BUYER = Login("admin", "not a secret"), Login("buyer", "not a secret either")
COSTS = ("--set", "holding_rate=25%", "--set", "ordering_cost=2")
PURCHASE, LINE = "purchase.purchase", "purchase.line"

# The grocer is put where it is now about noon, so that its day cannot end while the tests run.
STARTED = datetime.now(UTC)
TODAY, TIME_ZONE = STARTED.date(), f"Etc/GMT{STARTED.hour - 12:+}"  # the sign of these names is west of Greenwich


def day(offset):
    return TODAY + timedelta(days=offset)


def search(client, model, fields="id", **values):
    domain = [[name.replace("__", "."), "=", value] for name, value in values.items()]
    return list(client.records(model, domain, fields))


def id_of(client, model, **values):
    (record,) = search(client, model, **values)
    return record["id"]


def wizard(client, name, state, **context):
    session, *_ = client.send(f"wizard.{name}.create", client.context | context)
    return client.send(f"wizard.{name}.execute", session, {}, state, client.context | context)


def count_stock(client, quantities, lots=None):
    """A stock count of the warehouse's storage zone, by product code."""
    shelf = id_of(client, "stock.location", code="STO")
    lines = [
        {"product": id_of(client, "product.product", code=code), "quantity": quantity, "lot": (lots or {}).get(code)}
        for code, quantity in quantities.items()
    ]
    values = {"location": shelf, "date": day(0), "empty_quantity": "keep", "lines": [["create", lines]]}
    client.call("stock.inventory", "confirm", client.call("stock.inventory", "create", [values]))
