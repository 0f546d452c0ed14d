"""How a kernel is compiled, and where the result is kept."""

import hashlib
import logging
import os
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import errors, event

Function = TypeVar("Function", bound=Callable[..., Any])
log = logging.getLogger("lotwise")
_compiling = threading.Lock()  # Numba has one cache folder for the whole process

# No fastmath, which would make isnan false. `_nrt` is private to Numba, which has no public way to turn reference
# counting off. Without it every call counts references to its arrays, and a stray allocation goes unnoticed, where now
# it fails to compile. tests/runtime/test_cache.py fails if Numba drops the option.
OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def jit(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **OPTIONS)(function))


def cache_folder(sources: Path) -> Path:
    """Named after all of a solver's source, because Numba does not notice an edit to a callee in another file."""
    digest = hashlib.sha256(numba.__version__.encode())
    for source in (Path(__file__), *sorted(sources.glob("*.py"))):
        digest.update(source.read_bytes())
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    root = os.environ.get("LOTWISE_CACHE_DIR") or os.path.join(user_cache, "lotwise")
    return Path(root) / digest.hexdigest()[:16]


def is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


@contextmanager
def usable_cache(folder: Path) -> Iterator[str]:
    """Numba reads only a cache that it can write, so a read-only one is copied. Yields "" if no folder will do."""
    if is_writable(folder):
        yield str(folder)
        return
    try:
        copy = tempfile.mkdtemp(prefix="lotwise-")
    except OSError:
        yield ""
        return
    try:
        with suppress(OSError):
            for source in folder.glob("*/*"):
                Path(copy, source.parent.name).mkdir(exist_ok=True)
                shutil.copyfile(source, Path(copy, source.parent.name, source.name))
        yield copy
    finally:
        shutil.rmtree(copy, ignore_errors=True)


@cache
def announce_compiling(folder: Path) -> None:
    """Once for a solver, however many entry points it has."""
    log.warning("Compiling the solver, which takes up to a minute. Later starts load it from %s.", folder)


class CompileNotice(event.Listener):  # type: ignore[misc]
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def on_start(self, _: object) -> None:
        announce_compiling(self.folder)

    def on_end(self, _: object) -> None:
        """Numba requires this method."""


def load_or_compile(function: Callable[..., Any], signature: tuple[Any, ...], folder: str) -> Any:
    """Numba raises whatever unpickling a damaged file raises, so any error but the compiler's blames the cache."""
    if not folder:
        return numba.njit([signature], **OPTIONS)(function)
    try:
        return numba.njit([signature], cache=True, **OPTIONS)(function)
    except errors.NumbaError:
        raise
    except Exception as error:
        log.warning("The cache of %s cannot be used (%s), and is replaced.", function.__name__, type(error).__name__)
    try:
        for file in Path(folder).glob(f"*/*.{function.__name__}-*"):
            file.unlink(missing_ok=True)
        return numba.njit([signature], cache=True, **OPTIONS)(function)
    except OSError:  # such as a full disk
        return numba.njit([signature], **OPTIONS)(function)


def compile_entry(function: Function, signature: tuple[Any, ...]) -> Function:
    """Load an entry point of any solver from the cache, or compile it and say so. A solver is a folder of sources."""
    home = cache_folder(Path(function.__code__.co_filename).parent)
    with _compiling, usable_cache(home) as folder, event.install_listener("numba:compile", CompileNotice(home)):
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
        try:
            return cast(Function, load_or_compile(function, signature, folder))
        finally:
            numba.config.CACHE_DIR = usual
