"""From text to tokens: numbers, signs, and the phrases of words.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import NamedTuple

from ...errors import printable
from ..durations import UNIT_OF_WORD
from .meaning import Unreadable

LONGEST_PHRASE = 6  # words, or letters of an abbreviation with dots
NUMBER_WORDS = {
    **{"one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "ten": 10, "fourteen": 14},
    **{"fifteen": 15, "twenty": 20, "thirty": 30, "fortyfive": 45, "sixty": 60, "ninety": 90},
    **{"ein": 1, "einem": 1, "eine": 1, "einer": 1, "zwei": 2, "drei": 3, "un": 1, "deux": 2, "trois": 3},
}
SIGNS = {"%": "PERCENT", "/": "SLASH", "-": "DASH", "+": "PLUS", ",": "AND", ";": "AND", "&": "AND", "|": "AND"}
# Saying one of these twice, as in "receipt of invoice" or "2% descuento pronto pago", says it once.
REPEATABLE = {"NET", "NOW", "CASH", "ADVANCE", "DEPOSIT", "DISCOUNT", "REST", "DELIVERY", "ON", "AND"}

# What is dropped or respelled first: "day(s)", "d'escompte", "T/T", "w/o", the French "45 JFM" (jours fin de mois),
# and the dashes and slashes of word processors.
RESPELLINGS = (
    (re.compile(r"\(s\)|\b(?:d|l|dell)['’]"), ""),
    (re.compile(r"\ball['’]"), "al "),
    (re.compile(r"\bt/t\b"), "tt"),
    (re.compile(r"\bw/o\b"), "without"),
    (re.compile(r"(?<![a-z])j(?:fm|fdm)\b"), " j fdm"),
    (re.compile(r"[‐-―−]"), "-"),
    (re.compile("⁄"), "/"),
    (re.compile(r"(?<=[a-z0-9])-(?=[a-z])"), " "),
)
PIECE = re.compile(
    r"""
      (?P<FRACTION> (?:[0-9]\ )? (?:1/[2348]|2/3|3/4) (?=\ ?%) )
    | (?P<SERIES>   [0-9]{1,4} (?:\.[0-9]{1,4})? (?:\ ?[/-]\ ?[0-9]{1,4}){2,} (?![0-9]|[.,][0-9]|\ ?%) )
    | (?P<DECIMAL>  (?:[0-9]{1,3}|(?<![a-z0-9])) \.[0-9]{1,4} (?![0-9]) )
    | (?P<ORDINAL>  [0-9]{1,2} (?=(?:st|nd|rd|th|er)\b) ) [a-z]{2}
    | (?P<NUMBER>   [0-9]{1,4} (?![0-9]) )
    | (?P<TIGHT_COMMA> (?<=[0-9]) , (?=[0-9]) )
    | (?P<WORD>     [a-z]+ )
    | (?P<NEGATIVE> (?<![^ ]) -[0-9]+ (?![0-9.,]*\ ?%) )
    | (?P<SIGN>     [%/+,;&|-] )
    | [ .:()\[\]@=_]
    | (?P<OTHER>    [0-9]+ | . )
    """,
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str
    text: str


class Vocabulary(NamedTuple):
    articles: frozenset[str]
    tokens: dict[str, Token]  # by a phrase's letters, without its articles and spaces


@cache
def vocabulary() -> Vocabulary:
    tables = tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))
    phrases = {kind: ",".join(by_language.values()).split(",") for kind, by_language in tables.items()}
    articles = frozenset(word.strip() for word in phrases.pop("ARTICLE"))
    tokens = {word: Token("UNIT", unit) for word, unit in UNIT_OF_WORD.items()}
    tokens |= {word: Token("NUMBER", str(number)) for word, number in NUMBER_WORDS.items()}
    for kind, listed in phrases.items():
        for phrase in listed:
            letters = "".join(word for word in phrase.split() if word not in articles)
            if tokens.setdefault(letters, Token(kind, kind)).kind != kind:
                raise ValueError(f"words.toml gives {phrase.strip()!r} two meanings")
    return Vocabulary(articles, tokens)


def plain(text: str) -> str:
    """In lower case, without accents, and with single spaces."""
    spaced = re.sub("(?=[¼½¾])", " ", text)  # or "1½" would decompose to "11/2"
    letters = "".join(c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    for pattern, replacement in RESPELLINGS:
        letters = pattern.sub(replacement, letters)
    return " ".join(letters.split())


def phrases_in(words: list[str]) -> Iterator[Token]:
    articles, known = vocabulary()
    words = [word for word in words if word not in articles]
    while words:
        for length in range(min(LONGEST_PHRASE, len(words)), 0, -1):
            if token := known.get("".join(words[:length])):
                break
        else:
            raise Unreadable(f"cannot be read: “{printable(words[0], 30)}” is not a word of payment terms")
        words = words[length:]
        if token.kind != "FILLER":
            yield token


def token_of(piece: Token) -> Token:
    if piece.kind in ("OTHER", "NEGATIVE"):
        raise Unreadable(f"cannot be read at “{printable(piece.text, 30)}”")
    if piece.kind == "FRACTION":
        return Token("DECIMAL", str(float(sum(map(Fraction, piece.text.split())))))
    return Token(SIGNS[piece.text], piece.text) if piece.kind == "SIGN" else piece


def tokens_of(text: str) -> list[Token]:
    pieces = [
        Token(found.lastgroup, found[found.lastgroup]) for found in PIECE.finditer(plain(text)) if found.lastgroup
    ]
    tokens: list[Token] = []
    spelt_number: Token | None = None
    for are_words, run in groupby(pieces, key=lambda piece: piece.kind == "WORD"):
        for token in phrases_in([piece.text for piece in run]) if are_words else map(token_of, run):
            repeated = token.kind in REPEATABLE and tokens and tokens[-1].kind == token.kind
            if not repeated and token != spelt_number:  # as in "thirty (30) days"
                tokens.append(token)
            spelt_number = token if are_words and token.kind == "NUMBER" else None
    return without_loose_ends(tokens)


def without_loose_ends(tokens: list[Token]) -> list[Token]:
    """A dropped phrase can leave its comma or dash behind, as in "Bank transfer - 30 days"."""
    loose = ("AND", "DASH", "SLASH")
    start = 1 if tokens and tokens[0].kind in loose else 0
    end = -1 if tokens and tokens[-1].kind in loose else None
    return tokens[start:end]
