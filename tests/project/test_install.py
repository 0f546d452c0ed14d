"""A built wheel, installed outside the checkout, serves the README's request and the page."""

import shutil
import subprocess
import sys

from tests.project.readme import assert_serves_the_readme
from tests.support import ROOT, running


def test_the_wheel(tmp_path, monkeypatch):
    source, target = tmp_path / "source", tmp_path / "site"
    for name in ("service", "schemas"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run([sys.executable, "-m", "build", "--wheel", source], check=True, capture_output=True)
    (wheel,) = (source / "dist").glob("*.whl")
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "--no-deps", "--target", target, wheel],
        check=True,
        capture_output=True,
    )
    assert {path.name for path in target.iterdir() if "dist-info" not in path.name} == {
        "bin",
        "lotwise",
        "lotwise_schemas",
    }

    monkeypatch.setenv("PYTHONPATH", str(target))
    found = subprocess.check_output(
        [sys.executable, "-c", "import lotwise; print(lotwise.__file__)"], cwd=tmp_path, text=True
    )
    assert found.startswith(str(target))
    with running(command=[target / "bin/lotwise"], cwd=tmp_path, cache_dir=tmp_path / "cache", daily=False) as server:
        assert_serves_the_readme(server)
        assert [server.http.get(path).status_code for path in ("/", "/static/main.js", "/static/style.css")] == [
            200
        ] * 3
        assert "Compiling the solver" in server.log()
