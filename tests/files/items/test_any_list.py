"""Lists of random known headers over awkward cells: each is refused or answered, and none crashes the reader."""

import random

from lotwise import LotwiseError
from lotwise.files.items import DAILY, daily_rows
from lotwise.files.items.fields import ALL_FIELDS
from lotwise.files.items.headers.names import NAMES, VENDOR_TABLE_NAMES
from tests.files.lists import COSTS, as_text, read, solved

HEADERS = [
    *ALL_FIELDS,
    *(row.labels.split(", ")[0] for row in NAMES),
    *(f"seller_ids/{row.labels.split(', ')[0]}" for row in VENDOR_TABLE_NAMES),
    *("Jan", "Feb", "Cost per case", "Usage/wk (kg)", "Pack size (g)", "Purchase price (€/100)"),
]
OFTEN = ["Vendor", "min_qty", "purchase_uom", "conversion_factor", "Pack Size", "stock_uom"]
USUAL = ["", "", "1", "5", "12", "500", "0", "2.5"]
AWKWARD = ["-3", "1e999", "1e-320", "1e300", "5%", "€4", "$4/0", "3 kg", "Box of 0", "Dozen", "g", "2W", "-1D", "x"]
AWKWARD += ["net 30", "2/10 net 30", "False", "31.12.2025", "99.99.9999", "mon", "²", "per 0", "#N/A"]
OTHER_DEFAULTS = ["purchase_factor", "discount", "removal_days", "expiry_tracked", "price_break", "price_unit"]


def random_list(rng):
    others = rng.sample(HEADERS, rng.randint(0, 4)) + rng.sample(OFTEN, rng.randint(0, 4))
    rows = [
        [rng.choice(["A", "A", "B", ""]), rng.choice(["2400", "2400", ""]), rng.choice(["5", "4.5"])]
        + [rng.choice(AWKWARD if rng.random() < 0.2 else USUAL) for _ in others]
        for _ in range(rng.randint(1, 5))
    ]
    defaults = {rng.choice(OTHER_DEFAULTS): rng.choice(["1", "12", "5%"])} if rng.random() < 0.2 else {}
    return as_text([["id", "demand_rate", "Purchase Price", *others], *rows]), COSTS | defaults


def test_no_list_crashes_the_reader():
    outcomes = []
    for seed in range(100):
        text, defaults = random_list(random.Random(seed))
        try:
            outcomes += ["result" in entry for entry in solved(text, defaults=defaults)["results"]]
            daily_rows(read(text, DAILY, defaults=defaults))
        except LotwiseError:
            continue
    assert 0.2 < sum(outcomes) / len(outcomes) < 0.8
