"""What lotwise batch and /batch/file say about a list, beyond its orders."""

import pytest

from lotwise.cli import main
from tests.support import ROOT

COSTS = ["--set", "ordering_cost=40", "--set", "holding_rate=25%"]
# With so little demand, the cost of B is still falling at the horizon.
LIST = "id,demand_rate,unit_cost,payment_terms\nA,2400,5,ZB01\nB,0.001,5,ZB01\n"


@pytest.fixture
def batch(tmp_path, capsys):
    def run(text, *options):
        (tmp_path / "items.csv").write_text(text)
        status = main(["batch", str(tmp_path / "items.csv"), *COSTS, *options])
        return status, *capsys.readouterr()

    return run


def test_explain_shows_what_the_manual_does_and_leaves_the_csv_alone(batch):
    status, out, err = batch("SKU,AvgMonthlyUsage,Cost per 100,Min Qty,Max Qty\nA,200,500,900,1500", "--explain")
    shown = (ROOT / "docs/files.md").read_text().split("```text\n")[1].partition("```")[0]
    assert (status, shown in err) == (0, True)
    assert out.splitlines()[1].startswith("A,optimal,391.918")


def test_explain_helps_where_a_column_is_missing(batch):
    status, _, err = batch("id,Bedarf,unit_cost\nA,2400,5", "--explain")
    assert (status, "Bedarf     (not used)" in err) == (2, True)


def test_a_horizon_limited_row_is_not_counted_as_solved(batch, server):
    status, _, err = batch(LIST, "--terms", "ZB01=net 30")
    assert (status, "Solved 1 of 2 rows. Do not order on the 1 marked horizon_limited." in err) == (0, True)
    query = {"set": COSTS[1::2], "terms": "ZB01=net 30"}
    assert server.http.post("/batch/file", params=query, content=LIST).headers["Lotwise-Failed-Rows"] == "0"


def test_terms_that_cannot_be_read_are_refused_before_any_row(batch):
    status, _, err = batch(LIST, "--terms", "ZB01=soon")
    assert (status, "ZB01" in err) == (2, True)
