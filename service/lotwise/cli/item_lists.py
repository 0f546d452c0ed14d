"""What the commands that read an item list share: its options, and the account of how it was read."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from .terminal import harmless

if TYPE_CHECKING:
    from lotwise_schemas.batches import ColumnReading

    from ..files.options import Options

NOT_USED = "(not used)"
WIDEST_HEADER = 40


def add_file_options(parser: ArgumentParser) -> None:
    def repeatable(name: str, form: str, meaning: str) -> None:
        parser.add_argument(name, action="append", default=[], metavar=form, help=meaning)

    repeatable("--set", "FIELD=VALUE", "a value for rows that give none")
    repeatable("--column", "HEADER=FIELD", "what a column holds, or HEADER=ignore")
    repeatable("--terms", "CODE=TERMS", 'what a code for payment terms means, such as "ZB01=2/10 net 30"')
    parser.add_argument("--decimal", choices=["point", "comma"], default="", help="where the file does not show it")
    parser.add_argument("--encoding", default="", help="such as cp1250, where the guess is wrong")
    parser.add_argument("--explain", action="store_true", help="also show how each column was read and converted")


def file_options(arguments: Namespace) -> "Options":
    from ..files.options import Options, pairs

    return Options(
        defaults=pairs(arguments.set, "set"),
        columns=pairs(arguments.column, "column"),
        decimal=arguments.decimal,
        encoding=arguments.encoding,
        terms=pairs(arguments.terms, "terms"),
    )


def explain(columns: Sequence["ColumnReading"], arguments: Namespace) -> None:
    """On standard error if standard output is taken by the answers."""
    out = sys.stdout if arguments.output or sys.stdout.isatty() else sys.stderr
    lines = [("column", "read as", "how")]
    for column in columns:
        how = ". ".join(filter(None, (column.note, column.doubt)))
        lines.append((harmless(column.header), column.field or NOT_USED, harmless(how)))
    header_width = min(max(len(header) for header, _, _ in lines), WIDEST_HEADER)
    field_width = max(len(field) for _, field, _ in lines)
    for header, field, how in lines:
        print(f"{header:{header_width}}  {field:{field_width}}  {how}".rstrip(), file=out)
    print(file=out, flush=True)
