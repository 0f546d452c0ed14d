"""The headers that name each field: those of Odoo, ERPNext, Tryton and Business Central, and some plain ones.

The ERPs' names are the fields and labels in their source. Where a file has several names for one field, the field's own
name wins, and then the first that is listed here.
"""

from enum import Flag, auto
from typing import NamedTuple


class Trait(Flag):
    """What a name says beyond its field."""

    NONE = 0
    PER_STOCK_UNIT = auto()  # a price that the ERP keeps for the unit in which goods are stocked
    PER_PURCHASE_UNIT = auto()  # a price or quantity in the supplier's unit
    IN_PERCENT = auto()  # 5 means 5%, though the header has no sign
    EXPIRY = auto()  # the days until goods expire, which Odoo takes off sale some days sooner
    NEEDS_PERIOD = auto()  # the header must also say per week, in months or the like
    LACKS_PERIOD = auto()  # it does not, so the cells must
    IF_TERMS = auto()  # the same header may stand over terms of delivery
    UNIT_UNCLEAR = auto()  # a quantity that buyers give in stock units or in cases
    IF_NUMBERS = auto()  # the same header may stand over dates or remarks
    WHOSE_UNCLEAR = auto()  # a discount that may be the supplier's or the customer's
    IN_VENDOR_TABLE = auto()  # from a product's table of vendors, such as seller_ids/price


class Names(NamedTuple):
    field: str
    labels: str  # with commas between
    traits: Trait = Trait.NONE


# Headers whose meaning depends on the columns beside them. `meanings` settles them.
BARE_PRICE, BARE_UNIT, BARE_QUANTITY = "a price", "a unit", "a quantity"
BARE_MINIMUM, BARE_MAXIMUM, BARE_FACTOR = "a minimum", "a maximum", "a factor"

STOCK, PURCHASE, NUMBERS = Trait.PER_STOCK_UNIT, Trait.PER_PURCHASE_UNIT, Trait.IF_NUMBERS
COUNTS = ("Units", "Qty", "Quantity", "Pieces", "Pcs", "Items")
PACKS = ("Case", "Box", "Pack", "Carton", "Purchase Unit", "Purchase UoM", "Order Unit")
# fmt: off
NAMES = [
    Names("id", "item_code, default_code, Internal Reference, No., Item No., Item Number, SKU, Item ID, Product Code, "
                "Product ID, Product No., Part Number, Part No., Article Number, Code, Material, product_tmpl_id, "
                "Product Template, Product Variant, Product, Item, Variant SKU, Custom SKU, Artikelnummer, Artikelnr, "
                "Référence, Código, Codice"),
    Names("name", "Item Name, Product Name, Description, Display Name, Title, Bezeichnung, Désignation"),
    Names("warehouse", "warehouse_id, Warehouse Code, Warehouse Name, Location, location_id, Location Code, Store, "
                       "Store ID, Branch, Site, Plant, Depot, Shop, Stock Location, Whse, WH, DC, Lager, Lagerort, "
                       "Filiale, Entrepôt, Almacén, Magazzino, "
                       "Request for (Reorder level based on Warehouse), reorder_levels.warehouse"),
    Names("variant", "Variant Code"),

    Names("demand_rate", "Annual Demand, Yearly Demand, Demand per Year"),
    Names("demand_rate", "Demand, Usage, Consumption, Sold, Unit Sales, Sales Units, Sales Qty, Sales Quantity, "
                         "Sales Volume", Trait.NEEDS_PERIOD | NUMBERS),
    Names("daily_sd", "Daily Std Dev, Daily Standard Deviation, Daily Spread"),

    Names("unit_cost", "Purchase Price"),
    Names("unit_cost", "last_purchase_rate, Last Direct Cost", STOCK),
    Names("unit_cost", "Direct Unit Cost, Prices/Unit Price", PURCHASE),
    Names("unit_cost", "Vendor Price, Supplier Price, Buying Price, Buy Price, Purchase Cost", NUMBERS),
    Names("unit_cost", "standard_price, Cost, Cost Price, valuation_rate", STOCK),
    Names("unit_cost", "Last Purchase Price, Standard Cost, Moving Price, Default Unit Cost, Default Cost",
          STOCK | NUMBERS),
    Names("unit_cost", "Net Cost, List Cost, Supplier List Price, Vendor List Price, supply_price, "
                       "Einkaufspreis, EK, Prix d'achat", NUMBERS),
    Names("selling_price", "standard_rate, Standard Selling Rate, list_price, lst_price, Sales Price, Sale Price, "
                           "Unit Price"),
    Names("selling_price", "Retail Price, Sell Price, Variant Price, Verkaufspreis, VK, Prix de vente", NUMBERS),
    Names(BARE_PRICE, "Price, price_list_rate, Rate, Net Price, Break Price, Tier Price", NUMBERS),
    Names("price_unit", "Price Per, Price Quantity, Price Qty, Price Basis, Price UoM, Pricing Unit, Per, "
                        "Cost Per, Cost Quantity, Cost Qty, Preiseinheit, PE"),
    Names("currency", "currency_id, Currency Code, Purchase Currency, Supplier Currency, Vendor Currency, Ccy, "
                      "Price Currency, Währung, Devise"),
    Names("discount", "Supplier Discount, Vendor Discount, Purchase Discount, Trade Discount",
          Trait.IN_PERCENT | NUMBERS),
    Names("discount", "Discount, Line Discount, discount_percentage, Disc",
          Trait.IN_PERCENT | Trait.WHOSE_UNCLEAR | NUMBERS),
    Names("ordering_cost", "Order Cost"),
    Names("ordering_cost", "Cost per Order, Setup Cost", NUMBERS),
    Names("holding_rate", "Carrying Rate, Carrying Cost Rate, Holding Cost Rate", NUMBERS),
    Names("credit_period_days", "credit_days"),
    Names("credit_period_days", "Credit, Supplier Credit", Trait.NEEDS_PERIOD | NUMBERS),
    Names("customer_credit_days", "Customer Credit, Customer Credit Period", Trait.NEEDS_PERIOD | NUMBERS),
    Names("payment_terms", "Payment Term, Payment Terms Code, Payment Terms Template, Vendor Payment Terms, "
                           "property_supplier_payment_term_id, Supplier Payment Term, Supplier Payment Terms"),
    Names("payment_terms", "Terms of Payment, Credit Terms, Vendor Terms, Supplier Terms, Pay Terms, Terms, "
                           "Terms Code, Zahlungsbedingungen", Trait.IF_TERMS),

    Names("supplier", "Vendor, partner_id, Vendor No., Vendor Name, Vendor Code, Vendor ID, Supplier Name, "
                      "Supplier Code, Supplier ID, Supplier No., Supplier (Supplier Items), supplier_items.supplier, "
                      "Default Vendor Name, Lieferant, Fournisseur, Proveedor, Fornitore, "
                      "Assign-to No., default_supplier, Default Supplier (Item Defaults), Vendors, seller_ids"),
    Names("price_break", "Break, Break Qty, Break Quantity, Qty Break, Quantity Break, Price Break Qty, "
                         "Price Break Quantity, From Qty, From Quantity, Qty From, Quantity From, Tier Qty, "
                         "Staffelmenge, Ab Menge", NUMBERS),
    Names("price_break", "Prices/Quantity", PURCHASE),
    Names("valid_from", "date_start, Start Date, Starting Date"),
    Names("valid_until", "date_end, End Date, Ending Date, Valid Upto, Valid To"),
    Names("min_order_quantity", "min_order_qty, Minimum Order Qty, Minimum Order Quantity"),
    Names("min_order_quantity", "MOQ", Trait.UNIT_UNCLEAR),
    Names("min_order_quantity", "Minimum Order, Min Order, Min Buy, Mindestbestellmenge", Trait.UNIT_UNCLEAR | NUMBERS),
    Names("min_order_quantity", "Minimum Lot Size", NUMBERS),
    Names("max_order_quantity", "max_order_qty, Maximum Order Qty, Maximum Order Quantity"),
    Names(BARE_MINIMUM, "Min Qty"),
    Names(BARE_MINIMUM, "Min Quantity, Minimum Quantity, Minimum Qty, Minimal Quantity, Min, Minimum", NUMBERS),
    Names(BARE_MAXIMUM, "Max Qty, Max Quantity, Maximum Quantity, Maximum Qty, Max, Maximum", NUMBERS),
    Names(BARE_QUANTITY, "Quantity, Qty", NUMBERS),
    Names("order_multiple", "qty_multiple, Multiple Quantity, Quantity Multiple, Pack Size"),
    Names("order_multiple", "Multiple, Order Increment, Rounding Value", NUMBERS),

    Names("stock_unit", "stock_uom, Default Unit of Measure, Base Unit of Measure, Default UoM, Base Unit, Base UoM, "
                        "Stocking Unit, Inventory Unit, uom_id, uom_name, Unit of Measure Name"),
    Names("purchase_unit", "purchase_uom, Default Purchase Unit of Measure, Purch. Unit of Measure, uom_po_id, "
                           "Purchase Unit of Measure, Unit of Measure Code, Order Unit, Order UoM, Buying Unit"),
    Names(BARE_UNIT, "Unit of Measure, UoM, Unit, product_uom, product_uom_id"),
    Names("purchase_factor", "conversion_factor, UOM Conversion Factor, Conversion Factor (UOMs), "
                             "uoms.conversion_factor, Qty. per Unit of Measure, Purchase Unit Factor, UoM Factor, "
                             "Purchase UoM Factor, Case Pack, Case Size, Case Qty, Pack Qty, Pack Quantity", NUMBERS),
    Names("purchase_factor", ", ".join(f"{count} per {pack}" for count in COUNTS for pack in PACKS), NUMBERS),
    Names("purchase_factor", ", ".join(f"{count}/{pack}" for count in COUNTS for pack in PACKS), NUMBERS),
    Names(BARE_FACTOR, "Factor, Conversion, Conversion Qty", NUMBERS),
    Names("factor_unit", "UOM (UOMs), uoms.uom"),
    Names("pack_unit", "Pack UoM, Pack Size Unit, Pack Size UoM, Size Unit"),

    Names("shelf_life_days", "shelf_life_in_days, Shelf Life Time"),
    Names("shelf_life_days", "expiration_time", Trait.EXPIRY),
    Names("shelf_life_days", "Expiration Calculation"),
    Names("shelf_life_days", "Expiration Date", Trait.EXPIRY | NUMBERS),
    Names("shelf_life_days", "Shelf Life", Trait.NEEDS_PERIOD | NUMBERS),
    Names("removal_days", "removal_time, Removal Date", NUMBERS),
    Names("expiry_tracked", "use_expiration_date"),
    Names("lead_time_days", "Lead Time in Days, Lead Time Calculation, Delivery Lead Time, delay"),
    Names("lead_time_days", "Lead Time, Supplier Lead Time, Vendor Lead Time, Purchase Lead Time, "
                            "Planned Deliv. Time, Planned Delivery Time", NUMBERS),
    Names("lead_time_days", "Lead, LT, Delivery Time", Trait.NEEDS_PERIOD | NUMBERS),

    Names("current_order_quantity", "Reorder Quantity, Re-order Qty, warehouse_reorder_qty, "
                                    "Re-order Qty (Reorder level based on Warehouse), "
                                    "reorder_levels.warehouse_reorder_qty"),
    Names("current_reorder_point", "Reorder Point, Re-order Level, warehouse_reorder_level, product_min_qty, "
                                   "Re-order Level (Reorder level based on Warehouse), "
                                   "reorder_levels.warehouse_reorder_level, reordering_min_qty, Min Stock, "
                                   "Minimum Stock, ROP", NUMBERS),
    Names("current_order_up_to", "Order Up To, Maximum Inventory, Target Quantity, product_max_qty, "
                                 "reordering_max_qty, Max Stock, Maximum Stock, Par Level", NUMBERS),
    Names("stock", "On Hand, Quantity On Hand, qty_on_hand, qty_available, Stock On Hand, On Hand Qty, Inventory, "
                   "actual_qty, In Stock, Current Stock, Variant Inventory Qty", NUMBERS),
    Names("backorders", "Backordered, Backorder Qty", NUMBERS),
    Names("min_fill_rate", "Fill Rate Target, Target Fill Rate", NUMBERS),
    Names("order_weekdays", "Order Days"),
    Names("delivery_weekdays", "Delivery Days"),
    Names("closed_weekdays", "Closed Days"),
]

# An export may reach through a product's relations, as in "Product Template/Suppliers/Lead Time".
PRODUCT_RELATIONS = "Product, Product Template, Template, Variant, Product Variant, product_id, product_tmpl_id"
VENDOR_TABLES = "seller_ids, variant_seller_ids, Vendors, Suppliers, product_suppliers"
NAME_OF_RELATION = "Name, Display Name, Record Name, rec_name, Symbol, Code, ID, External ID"
VENDOR_TABLE_NAMES = [
    Names("supplier", "partner_id, Vendor, Supplier, party, name"),
    Names("unit_cost", "price, Unit Price, Prices/Unit Price", PURCHASE),
    Names("price_break", "min_qty, Quantity, Minimum Quantity, Prices/Quantity", PURCHASE),
    Names("min_order_quantity", "quantity_minimal, Minimal Quantity", PURCHASE),
    Names("order_multiple", "quantity_rounding, Rounding Quantity", PURCHASE),
    Names("lead_time_days", "delay, Delivery Lead Time, Lead Time"),
    Names("discount", "discount", Trait.IN_PERCENT),
    Names("currency", "currency_id, Currency"),
    Names("purchase_unit", "product_uom, product_uom_id, uom_id, Unit, Unit of Measure"),
    Names("payment_terms", "Vendor/Vendor Payment Terms, partner_id/property_supplier_payment_term_id, "
                           "Supplier/Supplier Payment Term, party/supplier_payment_term"),
    Names("valid_from", "date_start, Start Date, Prices/Start Date"),
    Names("valid_until", "date_end, End Date, Prices/End Date"),
]
# fmt: on

# In an export of price lines, "id" is the line's own, and one of these names the item.
ITEM_OF_A_LINE = "item_code, default_code, Internal Reference, Item No., SKU, product_tmpl_id, Product Template"
VARIANT_OF_A_LINE = "product_id, Product Variant"
NAME_BESIDE_AN_ID = "Item, Product"
ODOO_BREAK = "min_qty"  # spelt exactly so; "Min Qty" may be anything
BUSINESS_CENTRAL = "No., Last Direct Cost, Lead Time Calculation, Base Unit of Measure, Reordering Policy"
