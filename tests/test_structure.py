"""Imports go one way: app, callbacks, layouts, fdtwr_core."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
ABOVE_ALL = {"app", "tests", "benchmarks"}
FORBIDDEN = {
    "fdtwr_core": ABOVE_ALL | {"callbacks", "layouts", "dash", "dash_mantine_components", "flask", "plotly"},
    "layouts": ABOVE_ALL | {"callbacks", "flask"},
    "callbacks": ABOVE_ALL,
}
SOLVING = {"solve", "evaluate", "solve_together", "curve", "shortest_slots", "simulate_fading", "cures", "landscape"}


def imports(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name.split(".")[0], "") for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield from ((path.name, node.module.split(".")[0], alias.name) for alias in node.names)


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_go_one_way(package):
    found = list(imports(package))
    assert found
    assert [each for each in found if each[1] in FORBIDDEN[package]] == []


def test_layouts_solve_nothing():
    assert [each for each in imports("layouts") if each[1] == "fdtwr_core" and each[2] in SOLVING] == []
