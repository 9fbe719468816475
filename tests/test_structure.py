"""Imports go one way, between the packages and between the modules inside them."""

import ast
import os
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests.harness import ROOT

ABOVE_ALL = {"app", "tests", "benchmarks"}
FORBIDDEN = {
    "fdtwr_core": ABOVE_ALL | {"callbacks", "layouts", "dash", "flask", "plotly"},
    "layouts": ABOVE_ALL | {"callbacks", "dash", "flask"},
    "callbacks": ABOVE_ALL,
}
SOLVING = {
    "solve",
    "evaluate",
    "curve",
    "curves",
    "shortest_slots",
    "simulate_fading",
    "cures",
    "landscape",
}
SOLVING |= {"solve_values", "best_mix"}
# Each may import only from those before it.
CORE_LAYERS = (
    "errors",
    "processes",
    "arrays",
    "roots",
    "simplex",
    "inputs",
    "physics",
    "optimum",
    "studies",
    "drawing",
    "files",
    "radios",
    "lessons",
    "catalogue",
    "server",
    "cli",
)
LAYOUT_LAYERS = ("base", "controls", "fragments", "figures", "sections", "documents")
BROWSER_LAYERS = (
    "base",
    "charts",
    "controls",
    "panels.mjs",
    "server",
    "pages",
    "main.mjs",
    "file",
    "site",
)
SCRIPTS = {path: path.read_text(encoding="utf-8") for path in (ROOT / "assets").rglob("*.mjs")}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in FORBIDDEN
    for path in (ROOT / package).rglob("*.py")
}


def imports(package):
    """The importing module, the imported one and the name taken from it; late imports too."""
    for module, path in MODULES.items():
        if module.split(".")[0] != package:
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((module, alias.name, "") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                base = path.relative_to(ROOT).parts[: -node.level] if node.level else ()
                source = ".".join([*base, *filter(None, [node.module])])
                for alias in node.names:
                    whole = f"{source}.{alias.name}"
                    yield module, whole if whole in MODULES else source, alias.name


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_go_one_way(package):
    found = list(imports(package))
    assert found
    assert [each for each in found if each[1].split(".")[0] in FORBIDDEN[package]] == []


def test_the_cores_layers_import_only_from_below():
    def height(module):
        layer = module.partition(".")[2].partition(".")[0]
        # The exports and the entry point stand on top; the command line reads the version from
        # there.
        return CORE_LAYERS.index("cli" if layer in ("", "__main__") else layer)

    inside = [(module, source) for module, source, _ in imports("fdtwr_core") if source in MODULES]
    assert len(inside) > 100
    assert [(module, source) for module, source in inside if height(source) > height(module)] == []


def test_the_layouts_layers_import_only_from_below():
    def height(module):
        return LAYOUT_LAYERS.index(module.split(".")[1])

    inside = [
        (module, source)
        for module, source, _ in imports("layouts")
        if source.startswith("layouts.")
    ]
    assert len(inside) > 100
    assert [(module, source) for module, source in inside if height(source) > height(module)] == []


@pytest.mark.parametrize("package", FORBIDDEN)
def test_no_modules_import_each_other(package):
    order = TopologicalSorter()
    for module, source, _ in imports(package):
        order.add(module, source)
    assert list(order.static_order())  # a cycle raises, and is named


def test_the_servers_side_does_not_reach_into_the_command_line():
    assert [each for each in imports("callbacks") if each[1].startswith("fdtwr_core.cli")] == []


def test_layouts_import_no_solver():
    """tests/callbacks/test_panels.py also watches for calls that reach it by another route."""
    assert [
        each
        for each in imports("layouts")
        if each[1].startswith("fdtwr_core") and each[2] in SOLVING
    ] == []


def test_the_browsers_layers_import_only_from_below():
    def height(path):
        return BROWSER_LAYERS.index(path.relative_to(ROOT / "assets").parts[0])

    pairs = [
        (path, (path.parent / name).resolve())
        for path, text in SCRIPTS.items()
        for name in re.findall(r'"(\.[./\w-]+\.mjs)"', text)
    ]
    assert len(pairs) > 50
    assert [
        (path.name, source.name) for path, source in pairs if height(source) > height(path)
    ] == []


@pytest.mark.parametrize(
    ("pattern", "home"),
    [
        (r"\._[a-z_]|__data__|glplot", "charts/records.mjs"),
        (r"\bfetch\(|XMLHttpRequest", "server/* site/*"),
    ],
    ids=["Plotly's private records", "the network"],
)
def test_one_place_in_the_browser_knows(pattern, home):
    knowing = [path for path, text in SCRIPTS.items() if re.search(pattern, text)]
    assert knowing
    assert [path.name for path in knowing if not any(map(path.match, home.split()))] == []


SERVERS_OWN = (
    "chardet",
    "dash",
    "flask",
    "flask_caching",
    "plotly",
    "pydantic",
    "psutil",
    "multiprocessing",
    "scipy",
)
EVERY_PANEL = f"""
import sys
sys.modules.update(dict.fromkeys({SERVERS_OWN}))  # so that importing one fails

from callbacks.cache import Cache
from callbacks.delivery import Delivery
from callbacks.pages import PANELS
from callbacks.request import PanelRequest
from callbacks.workplace import Workplace
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.physics.strategies.plugins import load_plugins

delivery = Delivery(
    Catalogue.with_lessons(load_plugins(["docs/examples/leak.py"]), None), Cache(10), Workplace()
)
for id in (id for id in PANELS if not id.endswith(".table")):
    query = "strategies=hd-2ts,fd-2ts-leak&draws=100&lesson=1"
    answer = delivery.answer(PanelRequest(serial=0, query=query, panels={{id: ""}}))
    assert id in answer["panels"], answer
"""
IMPORTING_ALL = """
import importlib, sys
from fdtwr_core.optimum import solver

solver.optimise = None  # so that solving fails
for name in ["app", *sys.argv[1:]]:
    importlib.import_module(name)
"""


def test_building_and_delivering_a_panel_needs_no_server():
    subprocess.run([sys.executable, "-c", EVERY_PANEL], cwd=ROOT, check=True)


def test_importing_a_module_runs_no_plugin_and_solves_nothing():
    names = [name for name in MODULES if not name.endswith("__main__")]
    broken = os.environ | {"FDTWR_PLUGINS": "a plugin that is not there.py"}
    subprocess.run([sys.executable, "-c", IMPORTING_ALL, *names], cwd=ROOT, env=broken, check=True)


def test_the_tests_need_no_benchmark():
    importing = re.compile(r"^\s*(from|import) benchmarks", re.MULTILINE)
    tests = (ROOT / "tests").rglob("*.py")
    assert [path.name for path in tests if importing.search(path.read_text(encoding="utf-8"))] == []
