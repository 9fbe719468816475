"""What an opened link lost, and what had to be repaired in it."""

from collections.abc import Sequence

from markupsafe import Markup

from ..base.markup import tag
from ..controls.widgets import action


def notices(problems: Sequence[str], notes: Sequence[str]) -> Markup:
    if not (problems or notes):
        return Markup()
    return tag(
        "div.banner" if problems else "div.banner.calm",
        tag("strong", "Part of this link was left out." if problems else "This link was repaired."),
        tag("ul", (tag("li", each) for each in (*problems, *notes))),
        action("Dismiss", "dismiss"),
    )
