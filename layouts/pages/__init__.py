"""Each page's fixed frame, a module for each. All stay in the document, so that 3D views keep their WebGL contexts."""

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
    Page("", "Overview", overview.frame),
    Page("surfaces", "Surfaces", surfaces.frame),
    Page("optimum", "Optimum", optimum.frame),
    Page("design", "Design", design.frame),
    Page("radios", "Radios", radios.frame, for_reading=True),
    Page("paper", "Paper", paper.frame, for_reading=True),
    Page("learn", "Learn", learn.frame, for_reading=True),
)
PAGES = {page.path: page for page in _PAGES}
