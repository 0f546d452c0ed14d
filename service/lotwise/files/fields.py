"""The fields that a column can hold, and their other names."""

from lotwise_schemas import Constraints
from lotwise_schemas.base import Request
from lotwise_schemas.evaluation import OrderQuantity
from lotwise_schemas.fields import LeadTimeDays
from lotwise_schemas.numbers import numbers_of
from lotwise_schemas.sweeps import SWEEPABLE


class OtherNumbers(Request):
    lead_time_days: LeadTimeDays
    current_order_quantity: OrderQuantity


NUMBERS = SWEEPABLE | numbers_of(OtherNumbers)
WORDS = ("id", "model", "payment_terms", "objective", "formulation", "interest_earned_until", "credit_case")
FIELDS = (*WORDS, *NUMBERS)
IGNORE = "ignore"
# An ERP writes 0 where one of these is not set.
ZERO_IS_UNSET = {*Constraints.model_fields, "shortage_cost", "current_order_quantity"}

# The names of Odoo, ERPNext and Business Central, and a few plain ones. Where a file has several, the first wins.
# Odoo's product_min_qty and product_max_qty are stock levels, not order sizes, and are left out on purpose.
ALIASES = {
    "id": "item_code, default_code, Internal Reference, No., Item No., Item Number, SKU",
    "demand_rate": "Annual Demand, Yearly Demand, Demand per Year",
    "unit_cost": "Purchase Price, last_purchase_rate, Last Direct Cost, Direct Unit Cost, standard_price, Cost, "
    "Cost Price, valuation_rate",
    "selling_price": "standard_rate, Standard Selling Rate, list_price, lst_price, Sales Price, Sale Price, Unit Price",
    "ordering_cost": "Order Cost",
    "credit_period_days": "credit_days",
    "payment_terms": "Payment Term, Payment Terms Code, Payment Terms Template, Vendor Payment Terms, "
    "property_supplier_payment_term_id",
    "min_order_quantity": "min_order_qty, Minimum Order Qty, Minimum Order Quantity, MOQ, min_qty, seller_ids/min_qty",
    "max_order_quantity": "max_order_qty, Maximum Order Qty, Maximum Order Quantity",
    "order_multiple": "qty_multiple, Multiple Quantity, Quantity Multiple, Pack Size",
    "shelf_life_days": "shelf_life_in_days, expiration_time, Expiration Calculation",
    "lead_time_days": "Lead Time in Days, Lead Time Calculation, Delivery Lead Time, Vendors/Delivery Lead Time, "
    "seller_ids/delay, delay",
    "current_order_quantity": "Reorder Quantity, Re-order Qty, warehouse_reorder_qty",
}
# "Unit cost (EUR)" and "Holding rate, %".
