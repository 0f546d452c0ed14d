"""lotwise serve"""

from argparse import ArgumentParser, Namespace

from .arguments import Command, whole

EXAMPLES = """\
  lotwise serve                  then open http://127.0.0.1:8000
  LOTWISE_API_KEYS=secret lotwise serve --host 0.0.0.0 --workers 4"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1, this machine only")
    parser.add_argument("--port", type=whole(0, 65535), default=8000, help="default: 8000")
    parser.add_argument("--workers", type=whole(1, 256), default=1, metavar="N", help="processes; default: 1")


def run(arguments: Namespace) -> int:
    from ..api.server import serve

    serve(arguments.host, arguments.port, arguments.workers)
    return 0


SUMMARY = "run the REST service and its page; settings are LOTWISE_* variables"
COMMAND = Command("serve", SUMMARY, EXAMPLES, add_arguments, run)
