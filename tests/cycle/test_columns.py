"""The table's columns follow from the declarations."""

import pytest
from pydantic import BaseModel

from lotwise.cycle.columns import CHOICES, choice_fields
from lotwise.cycle.solver import records
from lotwise_schemas import GeneralParameters
from tests.cycle.tables import table_for
from tests.support import harris


def test_a_parameter_that_is_left_out_has_its_declared_default():
    (row,) = table_for(harris()).records
    declared = {name: field.default for name, field in GeneralParameters.model_fields.items()}
    defaults = {name: default for name, default in declared.items() if isinstance(default, float)}
    assert {name: row[name.removesuffix("_days")] for name in defaults} == defaults


def test_the_kernel_and_the_schemas_number_their_choices_alike():
    assert CHOICES["interest_earned_until"][records.UNTIL_STOCKOUT] == "stockout"
    cases = [CHOICES["credit_case"][code] for code in (records.EITHER_CASE, records.DUE_BEFORE, records.DUE_AFTER)]
    assert cases == [None, "due_before_stockout", "due_after_stockout"]


def test_a_field_that_no_column_can_hold_is_not_dropped_in_silence():
    class Seasonal(BaseModel):
        seasons: list[float]

    with pytest.raises(TypeError, match="seasons"):
        choice_fields(Seasonal)
