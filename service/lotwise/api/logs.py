"""One JSON object a line, on standard error. No line holds a body, a query or a key, so none holds a price."""

import logging
import os
import time
import traceback
from contextlib import suppress
from typing import Any

import orjson

STDERR = 2


def write_line(level: str, event: str, **fields: Any) -> None:
    """One write, so that the lines of several workers do not mix."""
    line = {"time": round(time.time(), 3), "level": level, "event": event, **fields}
    with suppress(OSError):
        os.write(STDERR, orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE))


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
