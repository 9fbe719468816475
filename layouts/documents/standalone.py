"""What the files that open offline share: the report, and the live page. Nothing in them is fetched."""

import re
from collections.abc import Iterable

from markupsafe import Markup

from fdtwr_core import __version__

from ..base.markup import tag
from ..sections.paper import CITATION
from .assets import asset
from .skeleton import html_page

MADE_WITH = f"Made with fdtwr {__version__}, on the model of {CITATION}."


def whole_file(title: str, sheets: Iterable[str], body: Markup, *more_head: Markup) -> str:
    styles = re.sub(r"@font-face \{.*?\}", "", asset(*sheets))
    return str(html_page(title, (tag("link", rel="icon", href="data:,"), more_head), body, styles))
