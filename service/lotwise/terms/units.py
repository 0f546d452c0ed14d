"""Units of measure, by the names that ERPs and buyers give them."""

import re
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import Literal, NamedTuple

Dimension = Literal["count", "weight", "volume", "length"]


class Measure(NamedTuple):
    dimension: Dimension
    size: float  # in pieces, kilograms, litres or metres


# The ounce and the gallon are left out of volume, and the ton out of weight, since each has two sizes in use.
NAMES = {
    Measure("count", 1): "each ea unit u piece pc pcs pce no nos number item ct count "
    "st stk stück stueck pièce unité unidad pz",
    Measure("count", 2): "pair",
    Measure("count", 12): "dozen doz dz dzn dutzend douzaine docena",
    Measure("count", 100): "hundred",
    Measure("count", 144): "gross",
    Measure("count", 1000): "thousand",
    Measure("weight", 1e-6): "mg milligram",
    Measure("weight", 1e-3): "g gr gm grm gram gramm gramme",
    Measure("weight", 1): "kg kgm kilo kilogram kilogramm kilogramme",
    Measure("weight", 1000): "t tonne",
    Measure("weight", 0.45359237): "lb pound",
    Measure("weight", 0.45359237 / 16): "oz ounce",
    Measure("volume", 1e-3): "ml millilitre milliliter",
    Measure("volume", 1e-2): "cl centilitre",
    Measure("volume", 1): "l lt ltr litre liter",
    Measure("volume", 100): "hl hectolitre",
    Measure("length", 1e-3): "mm millimetre millimeter",
    Measure("length", 1e-2): "cm centimetre centimeter",
    Measure("length", 1): "m mtr metre meter",
    Measure("length", 1000): "km kilometre kilometer",
    Measure("length", 0.3048): "ft foot feet",
}
MEASURES = {name: measure for measure, names in NAMES.items() for name in names.split()}
# What a pack size may be the size of, each with its abbreviations.
PACKS = {
    "pack": "pk pck pkg packet package vpe",
    "case": "cs outer",
    "box": "bx",
    "carton": "ctn karton",
    "bag": "sack",
    "tray": "",
    "crate": "",
    "bundle": "",
}
PACK_OF_WORD = {word: pack for pack, words in PACKS.items() for word in (pack, *words.split())}
# Units whose size only the file can tell.
OTHER_UNITS = {"pallet", "plt", "layer", "container", "truck", "drum", "barrel", "keg", "roll", "reel", "ream"}
OTHER_UNITS |= {"bottle", "can", "jar", "tub", "set", "lot", "batch", "ton", "gallon", "gal", "cwt"}
KNOWN_WORDS = MEASURES.keys() | PACK_OF_WORD.keys() | OTHER_UNITS
WORD_OR_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]{1,2}(?![0-9]))?|[^\W\d_]+")
FINEST_FRACTION = 10**6


def singular(word: str) -> str:
    forms = (word, word.removesuffix("s"), word.removesuffix("es"))
    return next((form for form in forms if form in KNOWN_WORDS), word)


def is_unit(word: str) -> bool:
    return singular(word) in KNOWN_WORDS


@lru_cache(maxsize=4096)
def words_of(name: str) -> tuple[str, ...]:
    words = map(singular, WORD_OR_NUMBER.findall(name[:60].casefold().replace("(s)", "")))
    return tuple(PACK_OF_WORD.get(word, word) for word in words if word not in ("of", "x", "per"))


def is_pack(name: str) -> bool:
    return len(words := words_of(name)) == 1 and words[0] in PACKS


@lru_cache(maxsize=4096)
def measure_of(name: str) -> Measure | None:
    """Of "kg", "Dozens", "Box of 12" or "25 kg bag". None if the name does not tell its size."""
    words = words_of(name)
    counts = [float(word.replace(",", ".")) for word in words if word[0] in "0123456789"]
    measures = [MEASURES[word] for word in words if word in MEASURES]
    is_known = all(word in KNOWN_WORDS or word[0] in "0123456789" for word in words)
    if not is_known or len(counts) > 1 or len(measures) > 1 or 0 in counts:
        return None
    if not counts:
        return measures[0] if measures and len(words) == 1 else None
    dimension, size = measures[0] if measures else MEASURES["each"]
    return Measure(dimension, counts[0] * size)


def ratio(unit: str, base: str) -> float | None:
    """How many of `base` make one `unit`, if their names tell."""
    if words_of(unit) == words_of(base):
        return 1.0
    one, other = measure_of(unit), measure_of(base)
    if one and other and one.dimension == other.dimension:
        return float(f"{one.size / other.size:.12g}")  # so that a kilogram is 1000 grams to the last digit
    return None


def common_multiple(one: float, other: float) -> float:
    """The least quantity that is a whole number of both."""
    first, second = (Fraction(size).limit_denominator(FINEST_FRACTION) for size in (one, other))
    denominator = first.denominator * second.denominator
    return lcm(int(first * denominator), int(second * denominator)) / denominator or max(one, other)
