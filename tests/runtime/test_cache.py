"""The kernel starts wherever it is installed."""

import shutil
import subprocess
import sys

import numba
import numpy as np
import pytest

from lotwise.cycle.exact import KERNEL
from lotwise.cycle.solver import kernel
from lotwise.runtime import jit

# Root can write anywhere, so a read-only folder is one that says it is.
READ_ONLY = """
from lotwise.cycle.exact import KERNEL
from lotwise.runtime import jit
jit.is_writable = lambda folder: False
print(sum(KERNEL.load().solve.stats.cache_hits.values()))
"""


def doubled(number):
    return 2 * number


def test_a_warm_cache_that_is_read_only_is_still_used():
    KERNEL.load()
    run = subprocess.run([sys.executable, "-c", READ_ONLY], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("1\n", "")


def test_with_no_usable_cache_folder_it_compiles_and_says_so(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("LOTWISE_CACHE_DIR", str(tmp_path / "file" / "cache"))
    script = "import lotwise, tests.support as s; print(round(lotwise.optimize(s.harris()).total_cost, 6))"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "68.410526\n"
    assert run.stderr.count("Compiling the solver") == 1


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("share", [0, 0.5])
def test_a_truncated_cache_is_replaced(tmp_path, monkeypatch, caplog, suffix, share):
    monkeypatch.setenv("LOTWISE_CACHE_DIR", str(tmp_path))
    jit.compile_entry(doubled, (numba.float64,))
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(share * file.stat().st_size)])
    assert jit.compile_entry(doubled, (numba.float64,))(21) == 42
    assert caplog.text.count("is replaced") == 1
    assert sum(jit.compile_entry(doubled, (numba.float64,)).stats.cache_hits.values()) == 1


def test_an_edit_to_any_solver_file_changes_the_cache(tmp_path):
    sources = jit.Path(kernel.__file__).parent
    copy = shutil.copytree(sources, tmp_path / "solver")
    before = jit.cache_folder(sources)
    assert jit.cache_folder(copy) == before
    (copy / "roots.py").write_text("")
    assert jit.cache_folder(copy) != before


def test_numba_still_lets_reference_counting_be_turned_off():
    """`_nrt` is private to Numba. While it works, compiled code cannot allocate."""

    def allocate(count):
        return np.zeros(count).sum()

    assert numba.njit(allocate)(3) == 0
    with pytest.raises(numba.TypingError):
        numba.njit(**jit.OPTIONS)(allocate)(3)
