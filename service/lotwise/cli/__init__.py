"""The `lotwise` command. Nothing heavy is imported until a command runs, so that --help is quick."""

import gc
import os
import sys
from collections.abc import Sequence

from ..errors import LotwiseError
from .arguments import build_parser

FAILED, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    arguments = build_parser().parse_args(argv)
    from .terminal import say

    gc.set_threshold(
        50_000
    )  # a long list makes many objects and no cycles; the default spends a third of its time here
    try:
        if arguments.command == "serve":
            from ..api.server import serve

            serve(arguments.host, arguments.port, arguments.workers)
            return 0
        from .commands import COMMANDS

        status = COMMANDS[arguments.command](arguments)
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
