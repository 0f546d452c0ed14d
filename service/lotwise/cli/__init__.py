"""The `lotwise` command. Nothing heavy is imported until a command runs, so that --help is quick."""

import gc
import io
import os
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence

from .. import __version__
from ..errors import LotwiseError
from . import batch, daily, optimize, serve, sweep, tryton
from .terminal import say

COMMANDS = (
    serve.COMMAND,
    optimize.COMMAND,
    sweep.COMMAND,
    batch.COMMAND,
    daily.RULES,
    daily.PLAN,
    daily.BACKTEST,
    tryton.COMMAND,
)

FAILED, INTERRUPTED, PIPE_CLOSED = 2, 130, 141
STATUS = "exit status: 0 done; 1 some rows failed, and the rest were solved; 2 the input could not be used"
# A long list makes many objects and no cycles. At Python's default of 700, collecting takes a third of the time.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


def build_parser() -> ArgumentParser:
    examples = "\n".join(command.examples.splitlines()[0] for command in COMMANDS)
    parser = ArgumentParser(
        "lotwise",
        description="How much to order and how often, when goods spoil and the supplier sells on credit.",
        epilog=f"examples:\n{examples}\n\n{STATUS}",
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lotwise {__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for command in COMMANDS:
        subparser = subparsers.add_parser(
            command.name,
            help=command.summary,
            description=f"{command.summary[0].upper()}{command.summary[1:]}.",
            epilog=f"examples:\n{command.examples}",
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        command.add_arguments(subparser)
        subparser.set_defaults(run=command.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = build_parser().parse_args(argv)
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # the terminal may lack a letter of an item's name
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except LotwiseError as error:
        say(f"lotwise: {error.code}: {error.message}")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        return PIPE_CLOSED
    except OSError as error:
        say(f"lotwise: {error.filename or 'error'}: {error.strerror or error}")
    except KeyboardInterrupt:
        return INTERRUPTED
    return FAILED
