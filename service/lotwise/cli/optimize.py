"""lotwise optimize"""

import sys
from argparse import ArgumentParser, Namespace

import orjson

from .arguments import Command
from .streams import read

EXAMPLES = """\
  lotwise optimize examples/general.json
  cat request.json | lotwise optimize - | jq .order_quantity"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="the JSON body of POST /optimize, or - for standard input")


def run(arguments: Namespace) -> int:
    from ..cycle.optimize import optimize_body
    from ..runtime.settings import from_environment
    from ..wire.parsing import parse_json

    settings = from_environment()
    answer = optimize_body(parse_json(read(arguments.file), settings), settings)
    sys.stdout.buffer.write(orjson.dumps(answer, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE))
    return 0


COMMAND = Command("optimize", "solve one item, and print the answer as JSON", EXAMPLES, add_arguments, run)
