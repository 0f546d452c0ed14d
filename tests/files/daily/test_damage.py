"""Random damage to a shop's files may be refused, but never crashes a reader."""

import os
import random

import orjson

from lotwise import LotwiseError
from lotwise.orders.daily.example import example_files
from tests.files.daily.shops import read

ROUNDS = int(os.environ.get("DAMAGE_ROUNDS", "60"))
CELLS = [
    *(
        "",
        " ",
        "-",
        "0",
        "-1",
        "1e308",
        "1e-320",
        "nan",
        "5 kg",
        "2W",
        "12,5",
        "50%",
        '"',
        "\x00",
        "é",
        "A" * 300,
        "Total",
    ),
    *("0001-01-01", "1901-01-01", "2200-12-31", "9999-12-31", "2026-W09", "Feb 2026", "01/02/26", "46000", "99999999"),
    *("MILK-1L", "DAIRY", "date", "id", "quantity", "warehouse", "unit", "type", "promotion", "sold out", "booked"),
]


def damaged(data, chance):
    rows = [line.split(",") for line in data.decode().splitlines()]
    rows = rows[:1] + rows[1:][-chance.choice([1, 3, 150]) :]
    for _ in range(chance.randint(0, 3)):
        row, cell = chance.choice([rows[0], *rows[-6:]]), chance.choice(CELLS)
        column = chance.randrange(len(row))
        for each in rows[1:] if chance.random() < 0.15 else [row]:
            each[column : column + 1] = [cell]
    return "\n".join(map(",".join, rows))


def test_damage_is_read_or_refused():
    chance, accepted = random.Random(5), 0
    for _ in range(ROUNDS):
        hit = chance.sample(sorted(example_files()), 2)
        files = {kind: damaged(data, chance) if kind in hit else data for kind, data in example_files().items()}
        if "sales" not in hit:
            files["sales"] = b"date,id,quantity,sold_out\n" + b"\n".join(files["sales"].splitlines()[-150:])
        try:
            shop = read(**files)
        except LotwiseError:
            continue
        accepted += 1
        orjson.dumps([item.body for item in shop.items])
    assert accepted > ROUNDS / 3
