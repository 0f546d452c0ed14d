"""Terms are written out from random figures and read back, and random text must never hang or crash the reader."""

import random
from datetime import date, timedelta
from math import fsum

import pytest

from lotwise import LotwiseError
from lotwise.terms.grammar.tokens import vocabulary
from lotwise.terms.text import read_terms

DISCOUNTS = ["{p}/{d}", "{p}% {d}", "{p}% {d} days", "{d} Tage {p}% Skonto", "escompte {p} % sous {d} jours"]
NETS = ["net {n}", "n/{n}", "{n} days net", "{n} Tage netto", "{n} jours", "neto {n} días", "{n} gg"]
INSTALMENTS = ["{p}% {d} days", "{p}% at {d}", "{p}% net {d}", "{p}% à {d} jours", "{p} % nach {d} Tagen"]
NUMBERS = ["0", "1", "2", "5", "10", "15", "30", "45", "60", "100", "1825", "9999", "2.5", "10th"]
PIECES = NUMBERS * 2 + ["%", "/", ",", "-", "+", "days", "EOM", "net"] * 3


def retyped(text, chance):
    return chance.choice([str, str.upper, str.title])(text).replace(" ", chance.choice([" ", "  ", "\u00a0"]))


def test_discounts_are_read_back():
    chance = random.Random(1)
    for _ in range(80):
        *days, net = sorted(chance.sample(range(1, 120), chance.randint(1, 4)))
        percents = [chance.randint(1, 79) / 4 for _ in days]
        form = chance.choice(DISCOUNTS)
        parts = [form.format(p=f"{p:g}", d=d) for p, d in zip(percents, days, strict=True)]
        text = retyped(", ".join([*parts, chance.choice(NETS).format(n=net)]), chance)
        discounts = tuple((f"{p:g}/{d}", p / 100, d) for p, d in zip(percents, days, strict=True))
        assert read_terms(text) == (((1, net),), discounts, ()), text


def test_instalments_are_read_back_in_any_order():
    chance = random.Random(2)
    for _ in range(50):
        cuts = [0, *sorted(chance.sample(range(10, 100, 10), chance.randint(1, 5))), 100]
        days = sorted(chance.sample(range(180), len(cuts) - 1))
        percents = [cuts[index + 1] - cuts[index] for index in range(len(days))]
        form = chance.choice(INSTALMENTS)
        parts = [form.format(p=p, d=d) for p, d in zip(percents, days, strict=True)]
        chance.shuffle(parts)
        text = retyped(", ".join(parts), chance)
        assert read_terms(text) == (tuple((p / 100, d) for p, d in zip(percents, days, strict=True)), (), ()), text


def test_a_large_share_is_never_a_discount_unless_it_is_called_one():
    chance = random.Random(3)
    for _ in range(30):
        percent, (days, net) = chance.randint(20, 99), sorted(chance.sample(range(1, 120), 2))
        share = chance.choice(DISCOUNTS[:3]).format(p=percent, d=days)
        with pytest.raises(LotwiseError, match="could mean two things"):
            read_terms(f"{share}, {chance.choice(NETS).format(n=net)}")


def random_text(chance, words):
    if chance.random() < 0.1:
        return "".join(chr(chance.choice([chance.randrange(128), chance.randrange(0x11000)])) for _ in range(8))
    length = chance.choice([2, 3, 4, 5, 6, 8, 60])
    return chance.choice([" ", " ", ""]).join(
        chance.choice(chance.choice([PIECES, PIECES, words])) for _ in range(length)
    )


def test_any_text_is_refused_or_gives_sound_terms():
    chance, words, read = random.Random(4), sorted(vocabulary().tokens), 0
    for _ in range(400):
        text, delivery = random_text(chance, words), date(2027, 1, 1) + timedelta(chance.randrange(800))
        try:
            terms = read_terms(text, 10, chance.choice([None, delivery]))
        except LotwiseError as error:
            error.message.encode()
            continue
        read += 1
        assert fsum(payment.share for payment in terms.payments) == pytest.approx(1), text
        assert all(0 < d.share < 1 and d.days <= terms.payments[-1].days for d in terms.discounts), text
    assert read > 5


@pytest.mark.parametrize("part", ["10 ", "10 days 2% ", "2% 10 net ", "1,5% 10,", "1/2 ", "2% 10 days EOM ", "cash "])
def test_long_repeats_end_in_a_refusal(part):
    with pytest.raises(LotwiseError):
        read_terms(part * 9 + "net 1 net 2")
