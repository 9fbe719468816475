"""Builds the site: a document for each page, and two folders that are named by their contents."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fdtwr_core import InputError
from fdtwr_core.catalogue import Catalogue
from layouts.base.markup import filled, join, json_script, tag
from layouts.documents import dashboard
from layouts.documents.assets import MATHS_FONT, SHEETS, asset, maths_font, plotly_script, script

from ..address import Address
from ..context import Context
from ..opening import browser_settings
from ..pages import PAGES, shared
from .folder import replace_folder, require_replaceable
from .licences import licences
from .program import program_files
from .runtime import prepared_runtime

Files = dict[str, bytes]  # by name
# A preview of a link cannot know the link's scenario, so it has no numbers.
_DESCRIPTION = f"{dashboard.QUESTION} Move the sliders, and see why."
_NEEDED_TO_START = ("pyodide.asm.bin", "python_stdlib.bin", "panels.bin", "fdtwr.bin")


def write_site(catalogue: Catalogue, folder: Path) -> int:
    """Writes the site in place of any earlier one, and gives its size in bytes."""
    try:
        require_replaceable(folder)
        files = _site_files(catalogue)
        replace_folder(folder, files)
    except OSError as error:
        raise InputError(f"cannot write the site to {folder}: {error}") from None
    return sum(map(len, files.values()))


def _site_files(catalogue: Catalogue) -> Files:
    """The runtime has its own folder, so that a reader keeps it when only a lesson has changed."""
    prepared = prepared_runtime()
    runtime = {path.name: path.read_bytes() for path in (prepared / "published").iterdir()}
    runtime["plotly.min.js"] = plotly_script().encode()
    own = _page_files() | program_files(catalogue, prepared)
    runtime_folder = _named_by_contents("runtime", runtime)
    own_folder = _named_by_contents("fdtwr", own)
    site = {
        "runtime": runtime_folder,
        "own": own_folder,
        "bytes": sum(len((runtime | own)[name]) for name in _NEEDED_TO_START),
    }
    files = {runtime_folder + name: content for name, content in runtime.items()}
    files |= {own_folder + name: content for name, content in own.items()}
    for page in PAGES.values():
        files[f"{page.path}/index.html".lstrip("/")] = _document(catalogue, page, site).encode()
    files["licences.txt"] = licences().encode()
    files[".nojekyll"] = b""  # GitHub Pages then publishes the files as they are
    return files


def _page_files() -> Files:
    texts = {
        "main.js": script("site/main.mjs"),
        "worker.js": script("site/worker.mjs"),
        "styles/all.css": asset(*SHEETS, "site/site.css"),
        "icon.svg": asset("icon.svg"),
    }
    files = {name: text.encode() for name, text in texts.items()}
    return files | {MATHS_FONT: maths_font().read_bytes()}


def _named_by_contents(stem: str, files: Mapping[str, bytes]) -> str:
    """A folder's name that changes with its files, so that no cache can mix two builds."""
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    digest = hashlib.sha256(json.dumps(hashes, sort_keys=True).encode())
    return f"{stem}-{digest.hexdigest()[:12]}/"


def _document(catalogue: Catalogue, page: dashboard.Page, site: Mapping[str, Any]) -> str:
    """A page's HTML. It serves every link to the page, so it holds no scenario's results."""
    prefix = "../" if page.path else "./"
    runtime, own = prefix + site["runtime"], prefix + site["own"]
    address = Address.parse(catalogue, "", page.path)
    controls = shared.control_states.build(Context(address))["controls"]
    links = join(
        tag("link", rel="icon", href=f"{own}icon.svg"),
        tag("link", rel="stylesheet", href=f"{own}styles/all.css"),
        tag("link", rel="license", href=f"{prefix}licences.txt"),
    )
    scripts = join(
        json_script("settings", browser_settings(catalogue, prefix) | {"site": site}),
        dashboard.opened_script(page.path, {}, controls),
        tag("script", src=f"{own}main.js", type="module"),
        tag("script", src=f"{runtime}plotly.min.js", id="plotly", async_=True),
    )
    document = dashboard.document(catalogue, page, PAGES.values(), prefix, links, scripts)
    title = page.tab_title()
    fillings = {"title": title, "preview-title": title, "description": _DESCRIPTION}
    return filled(document, fillings | {"show": address.view["show"]})
