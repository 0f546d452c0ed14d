"""From tokens to every tree that terms.lark allows. Importing this module imports Lark."""

from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from itertools import product
from math import prod
from typing import Any

import lark
from lark.lexer import Lexer

from .meaning import Unreadable

# Both bound the work on text that is not terms at all. Twelve instalments are about 50 tokens.
MAX_TOKENS = 64
MAX_TREES = 256
# The grammar keeps these tokens in its trees. The others have a leading underscore there, by which Lark drops them.
KEPT = {
    "NUMBER",
    "DECIMAL",
    "ORDINAL",
    "SERIES",
    "UNIT",
    "MONTH_END",
    "THEN_MONTH_END",
    "NEXT_MONTH_END",
    "MONTHLY_ACCOUNT",
}

Tree = lark.Tree[lark.Token]


class KindLexer(Lexer):
    """Takes the kinds of the tokens, with spaces between. A token's value is its place in the text."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, kinds: str) -> Iterator[lark.Token]:  # type: ignore[override]  # Lark's form for custom lexers
        for place, kind in enumerate(kinds.split()):
            yield lark.Token(kind if kind in KEPT else f"_{kind}", str(place))


@cache
def parser() -> lark.Lark:
    grammar = files(__package__).joinpath("terms.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, parser="earley", lexer=KindLexer, ambiguity="explicit")


def unfolded(node: Any) -> list[Any]:
    """Each tree in a forest."""
    if not isinstance(node, lark.Tree):
        return [node]
    choices = [unfolded(child) for child in node.children]
    ambiguous = node.data == "_ambig"
    if (sum if ambiguous else prod)(map(len, choices)) > MAX_TREES:
        raise Unreadable("can be read in too many ways; put commas between its parts")
    if ambiguous:
        return list(dict.fromkeys(tree for choice in choices for tree in choice))
    return [lark.Tree(node.data, list(children)) for children in product(*choices)]


@lru_cache(maxsize=1024)
def trees_of(kinds: tuple[str, ...]) -> tuple[Tree, ...]:
    """Parsing is the slow step, and depends on the kinds alone: "net 30" and "net 45" share it."""
    if len(kinds) > MAX_TOKENS:
        raise Unreadable("is too long to be read")
    try:
        return tuple(unfolded(parser().parse(" ".join(kinds))))
    except lark.UnexpectedInput:
        return ()
