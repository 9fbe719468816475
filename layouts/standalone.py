"""What the files that open offline share: the report, and the live page. Nothing in them is fetched."""

import base64
import posixpath
import re
from collections.abc import Iterable
from pathlib import Path

from markupsafe import Markup

from fdtwr_core import __version__

from .document import html_page
from .markup import join, json_script, tag
from .pages.paper import CITATION

ASSETS = Path(__file__).resolve().parents[1] / "assets"
MADE_WITH = f"Made with fdtwr {__version__}, on the model of {CITATION}."
_IMPORT = re.compile(r'^((?:import|export|\})[^"\n]*)"(\.[./\w-]+\.mjs)"', re.MULTILINE)


def asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


def whole_file(title: str, sheets: Iterable[str], body: Markup, *more_head: Markup) -> str:
    styles = re.sub(r"@font-face \{.*?\}", "", "".join(map(asset, sheets)))
    return str(html_page(title, (tag("link", rel="icon", href="data:,"), more_head), body, styles))


def modules(entry: str) -> Markup:
    """Runs a script of the assets, with all that it imports. They are the served ones, but for the imports' paths."""
    sources: dict[str, str] = {}

    def add(name: str) -> str:
        def renamed(found: re.Match[str]) -> str:
            return f'{found[1]}"{add(posixpath.normpath(posixpath.join(name, "..", found[2])))}"'

        if name not in sources:
            sources[name] = ""
            sources[name] = _IMPORT.sub(renamed, asset(name))
        return name

    add(entry)
    addresses = {
        name: f"data:text/javascript;base64,{base64.b64encode(text.encode()).decode()}"
        for name, text in sources.items()
    }
    return join(
        Markup(json_script("modules", {"imports": addresses}).replace("application/json", "importmap", 1)),
        tag("script", Markup(f'import "{entry}";'), type="module"),
    )
