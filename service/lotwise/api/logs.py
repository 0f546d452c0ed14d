"""The log, on standard error: one JSON object a line, or readable lines where that is a terminal.

No line holds a body, a query or a key, so none holds a price.
"""

import asyncio
import logging
import os
import time
import traceback
from contextlib import suppress
from functools import lru_cache
from typing import Any

import orjson

STDERR = 2
WHOLE_WRITE = 4096  # bytes that a pipe takes at once, so that the lines of several workers do not mix
IN_TERMINAL = os.isatty(STDERR)
UVICORN = "uvicorn.error"  # the logger of all that Uvicorn says, errors or not
LISTENING = "Uvicorn running on %s://"  # its arguments are the scheme, the host and the port
LOOPBACK_OF = {"0.0.0.0": "127.0.0.1", "::": "::1"}  # a browser cannot open "every address"


def write(data: bytes) -> None:
    with suppress(OSError):
        os.write(STDERR, data)


@lru_cache(maxsize=1)  # a busy server writes thousands of lines in one second
def iso_second(second: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(second))


def json_line(level: str, event: str, fields: dict[str, Any]) -> bytes:
    second, millisecond = divmod(int(time.time() * 1000), 1000)
    line = {"time": f"{iso_second(second)}.{millisecond:03}Z", "level": level, "event": event, **fields}
    return orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE)


def in_words(event: str, fields: dict[str, Any]) -> str:
    if event == "request":
        return "{method} {route} {status} in {ms:,.1f} ms".format_map(fields)
    opening = fields.get("message") or event.replace("_", " ").capitalize()
    details = (f"{name}={value}" for name, value in fields.items() if name not in ("message", "logger", "trace"))
    return "\n    ".join([" ".join([opening, *details]), *fields.get("trace", ())])


def readable_line(level: str, event: str, fields: dict[str, Any]) -> bytes:
    label = "" if level == "info" else f"{level}: "
    return f"{time.strftime('%H:%M:%S')} {label}{in_words(event, fields)}\n".encode(errors="replace")


line_of = readable_line if IN_TERMINAL else json_line


def write_line(level: str, event: str, **fields: Any) -> None:
    write(line_of(level, event, fields))


class RequestLog:
    """The lines of one turn of the event loop go out together, which spares a busy server most of its writes."""

    def __init__(self) -> None:
        self.pending = b""

    def add(self, fields: dict[str, Any]) -> None:
        line = line_of("info", "request", fields)
        if len(self.pending) + len(line) > WHOLE_WRITE:
            self.flush()
        if not self.pending:
            asyncio.get_running_loop().call_soon(self.flush)
        self.pending += line

    def flush(self) -> None:
        data, self.pending = self.pending, b""
        write(data)


def about_exception(error: BaseException) -> dict[str, Any]:
    """Its type and place but not its message, which may quote a value."""
    frames = traceback.extract_tb(error.__traceback__)
    return {"exception": type(error).__name__, "trace": [f"{f.filename}:{f.lineno} {f.name}" for f in frames]}


class LogLines(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        error = record.exc_info[1] if record.exc_info else None
        details = about_exception(error) if error else {}
        write_line(record.levelname.lower(), "log", logger=record.name, message=record.getMessage(), **details)


def invitation(scheme: object, host: object, port: object) -> str:
    name = LOOPBACK_OF.get(str(host), str(host))
    address = f"{scheme}://[{name}]:{port}" if ":" in name else f"{scheme}://{name}:{port}"
    return f"Open {address} in a browser. The API is described at {address}/docs. Press Ctrl+C to stop."


class TerminalLines(LogLines):
    """Of Uvicorn's account of starting and stopping, a person needs only the address."""

    def emit(self, record: logging.LogRecord) -> None:
        if record.name != UVICORN or record.levelno > logging.INFO:
            super().emit(record)
        elif str(record.msg).startswith(LISTENING) and isinstance(record.args, tuple):
            write_line("info", "log", message=invitation(*record.args))


def configuration(level: str) -> dict[str, Any]:
    handler = TerminalLines if IN_TERMINAL else LogLines
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "handlers": {"lines": {"()": f"{__name__}.{handler.__name__}"}},
        "root": {"handlers": ["lines"], "level": "WARNING"},
        "loggers": {"lotwise": {"level": level.upper()}, UVICORN: {"level": "INFO" if IN_TERMINAL else level.upper()}},
    }
