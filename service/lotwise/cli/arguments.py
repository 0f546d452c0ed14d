"""The command line's arguments and help."""

from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from collections.abc import Callable
from pathlib import Path

from .. import __version__

EXAMPLES = {
    "serve": """
  lotwise serve                  then open http://127.0.0.1:8000
  LOTWISE_API_KEYS=secret lotwise serve --host 0.0.0.0 --workers 4""",
    "optimize": """
  lotwise optimize examples/general.json
  cat request.json | lotwise optimize - | jq .order_quantity""",
    "sweep": """
  lotwise sweep examples/sweep.json
  lotwise sweep examples/sweep.json -o points.csv""",
    "batch": """
  lotwise batch examples/grocery.csv
  lotwise batch items.xlsx -o orders.xlsx --set ordering_cost=45 --set holding_rate=25%
  lotwise batch export.csv --column "Annual Usage=demand_rate" > orders.csv

Columns are the parameter and constraint names, or an ERP's names for them, and id, model,
payment_terms, lead_time_days and current_order_quantity. Other columns are carried along.""",
}
STATUS = "exit status: 0 done; 1 some rows failed, and the rest were solved; 2 the input could not be used"


def whole(low: int, high: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise ArgumentTypeError(f"must be a whole number from {low} to {high}")
        return int(text)

    return read


def ending_in(*suffixes: str) -> Callable[[str], Path]:
    def read(text: str) -> Path:
        if Path(text).suffix.lower() not in suffixes:
            raise ArgumentTypeError(f"must end in {', '.join(suffixes)}")
        return Path(text)

    return read


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        "lotwise",
        description="How much to order and how often, when goods spoil and the supplier sells on credit.",
        epilog="examples:\n" + "\n".join(text.splitlines()[1] for text in EXAMPLES.values()) + f"\n\n{STATUS}",
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lotwise {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> ArgumentParser:
        return commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=f"examples:{EXAMPLES[name]}",
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    serve = command("serve", "run the REST service and its page; settings are LOTWISE_* variables")
    serve.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1, this machine only")
    serve.add_argument("--port", type=whole(0, 65535), default=8000, help="default: 8000")
    serve.add_argument("--workers", type=whole(1, 256), default=1, metavar="N", help="processes; default: 1")

    optimize = command("optimize", "solve one item, and print the answer as JSON")
    optimize.add_argument("file", help="the JSON body of POST /optimize, or - for standard input")

    instead = "default: a table to a terminal, CSV to a pipe"
    sweep = command("sweep", "solve one item over a grid of values, or one parameter at a time")
    sweep.add_argument("file", help="the JSON body of POST /sweep, or - for standard input")
    sweep.add_argument(
        "-o", "--output", type=ending_in(".csv", ".ndjson", ".json"), help=f"a .csv, .ndjson or .json file; {instead}"
    )

    batch = command("batch", "solve an item list, one item a row")
    batch.add_argument("file", help="CSV, TSV or XLSX, or - for standard input")
    batch.add_argument(
        "-o", "--output", type=ending_in(".csv", ".xlsx", ".json"), help=f"a .csv, .xlsx or .json file; {instead}"
    )
    batch.add_argument(
        "--set", action="append", default=[], metavar="FIELD=VALUE", help="a value for rows that give none"
    )
    batch.add_argument(
        "--column", action="append", default=[], metavar="HEADER=FIELD", help="what a column holds, or HEADER=ignore"
    )
    batch.add_argument("--decimal", choices=["point", "comma"], default="", help="where the file does not show it")
    batch.add_argument("--encoding", default="", help="such as cp1250, where the guess is wrong")
    return parser
