"""The headers that name each field of each file. Where a file has several for one field, the first listed wins."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import Literal

Kind = Literal["sales", "stock", "open_orders", "suppliers", "calendar"]

ITEM_CODE = (
    "item_code, default_code, Internal Reference, Item No., SKU, Lineitem SKU, Variant SKU, Product Variant SKU, "
    "Custom SKU, Item ID, Item Number, Item Nbr, Product Code, Product ID, Product No., Stock Code, Article Number, "
    "Artikelnummer, Artikelnr, Art.-Nr., Référence, Código, Codice, Codice articolo, Part Number, PLU, Code, No., "
    "Material, Item, Product, Product Variant, Article, Artikel, Produit, Artículo, Producto, Articolo, Prodotto, "
    "unique_id, Barcode, EAN, Item Name, Product Name"
)
ITEM = f"{ITEM_CODE}, Lineitem Name, Product Title, Name, Description, Bezeichnung, Désignation"
WAREHOUSE = (
    "warehouse_id, Warehouse Code, Location, location_id, Location Code, Store, Store ID, Store Nbr, Branch, Site, "
    "Plant, Depot, Shop, Lager, Filiale, Magasin, Almacén, Tienda, Magazzino"
)
QUANTITY = (
    "Qty, Units, Menge, Anzahl, Stück, Quantité, Qté, Cantidad, Unidades, Quantità, Qta, Quantidade, Aantal, Antal, "
    "Pieces, Pcs, Count"
)
UNIT = "UoM, Unit of Measure, Unit of Measure Code, product_uom, product_uom_id, Einheit, Unité, Unidad"
DAY = "Day, Datum, Tag, Fecha, Data, Jour"
SUPPLIER = (
    "Supplier ID, Supplier Code, Supplier No., Vendor No., Vendor ID, Vendor Code, Supplier, Vendor, Lieferant, "
    "Fournisseur, Proveedor, Fornitore"
)

# A field's own name comes before these, unless it is listed among them. A line's `name` stands in for an empty id.
NAMES: dict[Kind, dict[str, str]] = {
    "sales": {
        "id": ITEM,
        "name": "",
        "warehouse": WAREHOUSE,
        "date": "Sale Date, Sales Date, Business Date, Transaction Date, Posting Date, Invoice Date, Order Date, "
        f"date_order, Effective Date, Receipt Date, Timestamp, Date Time, Sold At, Created At, {DAY}, Belegdatum, "
        "Verkaufsdatum, Buchungsdatum, Date de vente, ds, Week Ending, Week Starting, Week Commencing, Week Start, "
        "Week End, Week, Month, Period, Time",
        "quantity": "Quantity (Base), stock_qty, quantity, "
        "Quantity Sold, Qty Sold, Units Sold, Sold Qty, Sales Qty, Sales Quantity, Unit Sales, "
        f"Net Items Sold, Items Sold, Lineitem Quantity, {QUANTITY}, product_uom_qty, product_qty, Qty Ordered, "
        "Net Quantity, Absatz, Verkauft, Unidades vendidas, Sold, Out Qty, Demand, Sales",
        "unit": UNIT,
        "returned": "Returns, Returned Qty, Qty Returned, Quantity Returned, Units Returned, Retouren, In Qty",
        "sold_out": "Stockout, Out of Stock, OOS, Is Sold Out, Ausverkauft, Rupture, Agotado, Esaurito",
        "is_return": "Return, Refund, Is Refund",
        "type": "Entry Type, Transaction Type, Line Type, Event Type, Receipt Type, Movement Type, Voucher Type, "
        "Document Type, Postenart",
        "status": "State, Financial Status, Order Status",
        "void": "Voided, Is Void, Cancelled, Canceled, Is Cancelled, Cancelled At, Canceled At, Refunded, Storniert",
        "value": "Amount, Total, Line Total, Net Sales, Gross Sales, Revenue, Price, Unit Price, Betrag, Umsatz",
    },
    "stock": {
        "id": ITEM,
        "name": "",
        "warehouse": WAREHOUSE,
        "quantity": "Remaining Quantity, quantity, On Hand, Quantity On Hand, Qty On Hand, On Hand Qty, "
        "On Hand Quantity, qty_available, actual_qty, Balance Qty, Batch Quantity, batch_qty, Stock, Stock On Hand, "
        f"SOH, In Stock, Inventory, Inventoried Quantity, Bestand, Existencias, Giacenza, {QUANTITY}",
        "unit": UNIT,
        "expires": "Removal Date, Sell By, Sell By Date, Expiry, Expiry Date, Expiration Date, Expiration, Expires On, "
        "Exp Date, Use By, Use By Date, Best Before, Best Before Date, BBD, BBE, MHD, Haltbar bis, DLC, Caducidad, "
        "Scadenza",
        "age_days": "Age, Age in Days, Days Old, Days in Stock",
        "received": "Received On, Received Date, Date Received, Receipt Date, Delivered, Delivered On, Delivery Date, "
        "in_date, Incoming Date, Posting Date, Wareneingang",
        "counted": f"Date, As Of, As Of Date, Stock Date, Snapshot Date, {DAY}",
        "status": "Stock Status, Inventory Status",
        "offer": "",
    },
    "open_orders": {
        "id": ITEM,
        "name": "",
        "warehouse": WAREHOUSE,
        "outstanding": "Outstanding Quantity, Outstanding Qty, Open Quantity, Open Qty, Pending Qty, "
        "Remaining Quantity, Qty to Receive, On Order, Restmenge, Offene Menge",
        "quantity": f"Ordered, Ordered Qty, Qty Ordered, Order Quantity, Order Qty, product_qty, {QUANTITY}",
        "received": "Received Qty, Qty Received, Quantity Received, Delivered Qty, Qty Delivered, Gelieferte Menge, "
        "Delivered, Received On, Date Received, Received Date",
        "unit": UNIT,
        "due": "Due Date, Expected Receipt Date, Expected Arrival, date_planned, Expected Delivery Date, "
        "Expected Delivery, Expected Date, Expected, Delivery Date, schedule_date, Scheduled Date, Required By, ETA, "
        "Arrival, Arrival Date, Liefertermin, Lieferdatum, Date",
        "type": "Document Type, type",
        "status": "State, Order Status",
        "offer": "",
    },
    "suppliers": {
        "id": f"{SUPPLIER}, No., Code, Supplier Name, Vendor Name",
        "name": "Supplier Name, Vendor Name",
        "ordering_cost": "Order Cost, Cost per Order, Delivery Fee, Delivery Cost, Delivery Charge, Freight, "
        "Freight Cost, Shipping Cost, Shipping Fee, Lieferkosten, Versandkosten",
        "min_order_value": "Minimum Order Value, Minimum Order Amount, Min Order Amount, MOV, Minimum Order, "
        "Min Order, Mindestbestellwert",
        "max_order_value": "Maximum Order Value, Maximum Order Amount, Budget",
        "free_freight_from": "Free Freight, Free Freight Threshold, Free Shipping From, Free Delivery From, "
        "Free Shipping Over, Free Delivery Over, Carriage Paid, Frei Haus ab",
        "lead_time_days": "Lead Time, Lead Time in Days, Lead Time Calculation, Delivery Lead Time, Lieferzeit",
        "order_weekdays": "Order Days, Order Day, Order On, Bestelltage",
        "delivery_weekdays": "Delivery Days, Delivery Day, Delivers, Liefertage",
        "no_delivery_dates": "Holidays",
        "payment_terms": "Payment Term, Payment Terms Code, Vendor Payment Terms, Terms, Zahlungsbedingungen",
        "currency": "Currency Code, currency_id, Supplier Currency, Billing Currency, Währung",
    },
    "calendar": {
        "date": f"From, Start, Start Date, First Day, {DAY}",
        "until": "To, End, End Date, Last Day, Through, Bis",
        "type": "Kind, Event, What, Art",
        "id": ITEM_CODE,
        "warehouse": WAREHOUSE,
        "supplier": SUPPLIER,
        "quantity": f"Daily Mean, Mean, Forecast, {QUANTITY}",
        "daily_sd": "SD",
        "factor": "Multiplier",
    },
}
# Where no listed header holds the quantity, it is the only header whose key fits this.
QUANTITY_WORDS = {
    "sales": re.compile(
        r"^(?!.*(?:[0-9]|hand|stock|pack|case|return|avg|week|month|year|[ym]td|todate|cumul|running|balance))"
        r".*(?:qty|quantit|menge|cantidad|pcs|pieces)"
    ),
    "stock": re.compile("^(?:currentquantity|instock|(?:qte|quantite)enstock)"),  # a till adds the shop's name
}
ALL_PLACES = re.compile("(?:grand |sub-?)?total", re.IGNORECASE)  # in place of a warehouse
SIGNS_OF_MONEY = re.compile("[$€£¥]")
IN_BRACKETS = re.compile(r"\s*[(\[]([^)\]]*)[)\]]\s*$")


@lru_cache(maxsize=1 << 16)
def key_of(text: str) -> str:
    """Without case, accents, spacing or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text[:200].casefold())))


def ranked(names: Mapping[str, str]) -> dict[str, tuple[str, int]]:
    """The field and the rank of each header's key."""
    known: dict[str, tuple[str, int]] = {}
    for field, labels in names.items():
        listed = labels.split(", ") if labels else []
        for rank, label in enumerate(listed if field in listed else [field, *listed]):
            known.setdefault(key_of(label), (field, rank))
    return known


KNOWN = {kind: ranked(names) for kind, names in NAMES.items()}


def words(**meanings: str) -> dict[str, str]:
    """From the words for each meaning, the meaning of each word's key."""
    return {key_of(word): meaning for meaning, listed in meanings.items() for word in listed.split(", ")}


YES_OR_NO = words(
    yes="1, 1.0, y, yes, true, t, x, sold out, out of stock, stockout, oos, ja, j, wahr, oui, vrai, si, vero",
    no="0, 0.0, n, no, false, f, in stock, nein, falsch, non, faux, falso, null, none, n/a",
) | {"": "no"}
LINE_TYPES = words(
    sale="sale, sales, sold, sale line, payment, sales invoice, pos invoice, delivery note, sales shipment, "
    "verkauf, vente, venta, vendita",
    returned="return, returns, returned, refund, credit, credit note, credit memo, sales return, retoure, gutschrift, "
    "retour, avoir, devolución, reso",
    no_sale="void, voided, cancel, cancelled, canceled, refunded, storniert, annulé, draft, quotation, quotation sent, "
    "purchase, purchase receipt, purchase invoice, transfer, waste, wasted, wastage, scrap, shrinkage, damaged, "
    "adjustment, positive adjmt., negative adjmt., output, stock entry, stock reconciliation, "
    "einkauf, umlagerung, zugang, abgang",
)
ORDER_STATES = words(
    open="open, ordered, on order, order, purchase, purchase order, confirmed, approved, accepted, submitted, "
    "released, processing, pending, locked, to receive, to receive and bill, partial, partially received, "
    "part received, shipped, dispatched, in transit, late, overdue, offen, bestellt",
    not_open="cancel, cancelled, canceled, void, voided, rejected, closed, complete, completed, received, "
    "fully received, delivered, draft, rfq, rfq sent, to approve, pending approval, quote, quotation, blanket order, "
    "return order, credit memo, storniert, geliefert, annulé",
)
EVENTS = words(
    closed="closed, closure, shop closed, store closed, geschlossen, fermé, cerrado, chiuso, "
    "holiday, public holiday, bank holiday, feiertag",
    no_delivery="no delivery, no deliveries, supplier holiday, supplier closed",
    promotion="promotion, promo, forecast, aktion, promoción, promozione",
    booked="booked, booking, booked order, customer order, pre-order, reservation, vorbestellung",
    sold_out="sold out, stockout, out of stock",
)
