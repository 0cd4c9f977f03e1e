"""Imports run one way, and the numerical layer stands without the book's toolchain."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1] / "krylov_lab"
LAYERS = [
    {
        "habits",
        "inputs",
        "operators",
        "matrices",
        "norms",
        "report",
        "spelling",
        "preconditioners",
        "solvers",
        "least_squares",
    },
    {"analysis", "experiments", "files"},
    {"teaching"},
    {"cli", "__main__"},
]
MODULES = sorted(set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"})
# What each of the two lower layers may import besides the standard library.
NUMERICAL = {"krylov_lab", "numpy", "scipy", "numba", "tqdm"}
LIBRARIES = [NUMERICAL, NUMERICAL | {"platformdirs", "pooch", "threadpoolctl"}]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = path.relative_to(PACKAGE.parent).parts[: -node.level] if node.level else ()
            module = node.module.split(".") if node.module else []
            yield from ([*package, *module, alias.name] for alias in node.names)


def layer(part):
    """Return the layer of a subpackage. The public names gather the two lower layers."""
    return next((number for number, parts in enumerate(LAYERS) if part in parts), 1)


@pytest.mark.parametrize("path", MODULES, ids=lambda path: path.relative_to(PACKAGE).as_posix())
def test_a_module_imports_nothing_from_above(path):
    part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
    assert part in set().union(*LAYERS), "give the new module its layer"
    for top, below, *_ in ([*name, ""] for name in imports(path)):
        if top == "krylov_lab":
            assert layer(below) <= layer(part), below
        elif layer(part) < len(LIBRARIES):
            assert top in LIBRARIES[layer(part)] | sys.stdlib_module_names


@pytest.mark.parametrize("statement", ["import krylov_lab", "from krylov_lab.cli import copy"])
def test_the_import_is_light(statement):
    code = f"{statement}; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numba", "matplotlib", "IPython", "ipywidgets"} & set(loaded)


def test_chapters_and_checks_load_no_drawing_library_until_they_draw():
    names = [
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        for path in PACKAGE.glob("teaching/ch*/[!_]*.py")
    ]
    code = f"import sys, {', '.join(names)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "IPython", "ipywidgets", "PIL", "pygments"} & set(loaded)
