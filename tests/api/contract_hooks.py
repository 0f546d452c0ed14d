"""Schemathesis's checks of acceptance and rejection, less the findings that the API means to cause."""

import re

import schemathesis
from schemathesis.specs.openapi.checks import negative_data_rejection, positive_data_acceptance

from lotwise_schemas.numbers import PLAIN_DECIMAL

# The rules that span fields, or that a schema cannot state, by the words of their refusals.
RULES = re.compile(
    "give holding_cost|not both|is required, in years|when the objective is profit|profit needs|published"
    "|earlier offer|cannot be read|discount|5 years of credit|negative from the start|beyond what can be computed"
    "|earn more than it costs|The exact formulation has no such limit|exactly one of|go together|goes with start"
    "|on a log scale|needs a base value|is not a parameter of|earlier axis|set the credit period|cannot be priced"
    "|implies a shortage|later than the end|must rise with age|arrive spoiled|too abruptly"
    "|must sum to 1|give only one of them|keeps the order above 0|must be in the years"
)
WITH_ENTRIES = ("/batch", "/rules", "/plan", "/backtest")
SALES = "date,id,qty\n" + "".join(f"2026-01-{day:02},A,{day % 3}\n" for day in range(1, 9))
SHOP = {"items": "id,unit_cost,selling_price,holding_rate\nA,1,2,0.2\n", "sales": SALES}


@schemathesis.hook
def before_call(context, case, kwargs):
    """Random bytes are never a shop. Half of the valid forms get real files, so that their queries reach the work."""
    is_form = case.path.startswith(WITH_ENTRIES[1:]) and "/file" in case.path and isinstance(case.body, dict)
    if is_form and case.meta.generation.mode.is_positive and len(str(case.query)) % 2 == 0:
        case.body = dict(SHOP)


def breaks_a_rule(fault):
    """Any text is valid as payment terms by the schema, and the grammar then decides."""
    is_terms = fault["field"].endswith("payment_terms") and not fault["message"].startswith("must be")
    return is_terms or RULES.search(fault["message"])


def has_lenient_form(value):
    if isinstance(value, dict | list):
        return any(map(has_lenient_form, value.values() if isinstance(value, dict) else value))
    return value is None or (isinstance(value, str) and bool(PLAIN_DECIMAL.fullmatch(value)))


def has_unused_supplier(body):
    """An invalid supplier fails only the items that name it."""
    named = [item.get("supplier") for item in body["items"]]
    return any(supplier["id"] not in named for supplier in body.get("suppliers") or ())


@schemathesis.check
def accepts_valid_input(context, response, case):
    if response.status_code in (413, 415, 422):
        problem = response.json()
        too_many_points = case.path == "/sweep" and " points" in problem["detail"]
        not_an_item_list = "/file" in case.path  # the schema of a file is any bytes
        if problem["code"] == "infeasible" or too_many_points or not_an_item_list:
            return None
        if problem["errors"] and all(map(breaks_a_rule, problem["errors"])):
            return None
    return positive_data_acceptance(context, response, case)


@schemathesis.check
def refuses_invalid_input(context, response, case):
    if response.status_code == 413 or (response.status_code == 200 and has_lenient_form(case.body)):
        return None
    if case.path in WITH_ENTRIES and response.status_code == 200:
        if any("error" in entry for entry in response.json()["results"]):
            return None  # the item is refused, in its own entry
        if has_unused_supplier(case.body):
            return None
    return negative_data_rejection(context, response, case)
