"""Each page's fixed parts, a module for each. All stay in the document, so that 3D views keep their WebGL contexts."""

from collections.abc import Callable
from dataclasses import dataclass

from markupsafe import Markup

from . import design, learn, optimum, overview, paper, radios, surfaces


@dataclass(frozen=True)
class Page:
    path: str
    title: str
    build: Callable[[], Markup]
    for_reading: bool = False  # a phone then starts with the controls folded away


_PAGES = (
    Page("", "Overview", overview.build),
    Page("surfaces", "Surfaces", surfaces.build),
    Page("optimum", "Optimum", optimum.build),
    Page("design", "Design", design.build),
    Page("radios", "Radios", radios.build, for_reading=True),
    Page("paper", "Paper", paper.build, for_reading=True),
    Page("learn", "Learn", learn.build, for_reading=True),
)
PAGES = {page.path: page for page in _PAGES}
