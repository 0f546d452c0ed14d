"""Where a command reads from and writes to."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ..errors import invalid


def read(name: str) -> bytes:
    """A file, or standard input for "-"."""
    return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()


@contextmanager
def destination(path: Path | None, *sources: str) -> Iterator[BinaryIO]:
    """Standard output, or a file that appears only once it is whole and is never one of the sources."""
    if path is None:
        yield sys.stdout.buffer
        return
    if not path.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "No such folder", str(path.parent))
    if path.exists() and any(source != "-" and path.samefile(source) for source in sources):
        raise invalid("--output", "is the input file; choose another name")
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
