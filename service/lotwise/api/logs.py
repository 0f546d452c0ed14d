"""One JSON object a line, on standard error. No line holds a body, a query or a key, so none holds a price."""

import asyncio
import logging
import os
import time
import traceback
from contextlib import suppress
from typing import Any

import orjson

STDERR = 2
WHOLE_WRITE = 4096  # bytes that a pipe takes at once, so that the lines of several workers do not mix


def write(data: bytes) -> None:
    with suppress(OSError):
        os.write(STDERR, data)


def line_of(level: str, event: str, fields: dict[str, Any]) -> bytes:
    line = {"time": int(time.time() * 1000) / 1000, "level": level, "event": event, **fields}
    return orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE)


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


class JsonLines(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        error = record.exc_info[1] if record.exc_info else None
        details = about_exception(error) if error else {}
        write_line(record.levelname.lower(), "log", logger=record.name, message=record.getMessage(), **details)


def configuration(level: str) -> dict[str, Any]:
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "handlers": {"json": {"()": f"{__name__}.JsonLines"}},
        "root": {"handlers": ["json"], "level": "WARNING"},
        "loggers": {name: {"level": level.upper()} for name in ("lotwise", "uvicorn.error")},
    }
