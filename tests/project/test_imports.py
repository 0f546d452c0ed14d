"""Imports point one way. docs/architecture.md draws the layers."""

import ast
import sys
from importlib.util import resolve_name

import pytest

from tests.support import ROOT

# A part may import those of any later layer, and itself.
LAYERS = [
    {"__main__"},
    {"cli"},
    {"api", "erp"},
    {"functions", "client"},
    {"orders"},
    {"cycle", "daily", "files"},
    {"terms", "wire"},
    {"runtime"},
    {"errors", "__init__"},
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}
WIRE_LIBRARIES = ("pydantic", "fastapi", "starlette", "lotwise_schemas")


def imports_in(path, root):
    """The absolute name of everything that a file imports, also inside functions."""
    package = ".".join(path.relative_to(root).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def breach(module, imported):
    """Why one may not import the other. Both are names such as lotwise.cycle.table."""
    here, there = module.split("."), imported.split(".")
    if "solver" in here and there[0] in WIRE_LIBRARIES:
        return "a solver takes numbers and knows nothing of the wire"
    if there[0] != "lotwise" or there[1] in (here[1], "__version__"):
        return None
    if DEPTH[there[1]] <= DEPTH[here[1]]:
        return "it is not in a lower layer"
    return "only its own subject imports a solver" if "solver" in there else None


def test_the_service_keeps_to_its_layers():
    root, found = ROOT / "service", []
    for path in sorted((root / "lotwise").rglob("*.py")):
        module = ".".join(path.relative_to(root).with_suffix("").parts)
        if module != "lotwise.__init__":  # it only names the public surface, lazily
            found += [f"{module} -> {name}: {why}" for name in imports_in(path, root) if (why := breach(module, name))]
    assert found == []


@pytest.mark.parametrize(
    ("module", "imported"),
    [
        ("lotwise.files.tables", "lotwise.cycle.items.Item"),
        ("lotwise.terms.text", "lotwise.daily.items"),
        ("lotwise.orders.items", "lotwise.cycle.solver.records.Result"),
        ("lotwise.cycle.solver.records", "lotwise_schemas.Answer"),
    ],
)
def test_a_wrong_import_is_seen(module, imported):
    assert breach(module, imported)


def test_the_schemas_need_only_pydantic():
    root = ROOT / "schemas"
    libraries = {name.partition(".")[0] for path in root.rglob("*.py") for name in imports_in(path, root)}
    assert libraries - sys.stdlib_module_names <= {"lotwise_schemas", "pydantic", "pydantic_core", "typing_extensions"}
