"""The links' losses, and cautions about their models. These builders are vectorised."""

from collections.abc import Iterable, Mapping
from typing import Any

from markupsafe import Markup

from fdtwr_core.arrays import Flags
from fdtwr_core.inputs.parameters import LINKS, PART_LABELS
from fdtwr_core.physics.path_loss import link_loss_db

from ..base.markup import join, tag
from ..base.vectorised import each


def link_losses(values: Mapping[str, Any], cautions: str) -> Markup:
    losses = (
        tag("div", tag("dt", PART_LABELS[link]), tag("dd", each("{:.1f}\u00a0dB".format, link_loss_db(values, link))))
        for link in LINKS
    )
    return join(tag("p", "Loss, with extra loss and gains:"), tag("dl.losses", losses), tag("p.caution", cautions))


def cautions_text(cautions: Iterable[tuple[str, Flags]], most: int | None = None) -> str:
    """Those that apply, each with a space behind it."""
    if not (found := dict(cautions)):
        return ""

    def text(*applies: bool) -> str:
        return "".join([f"{note} " for note, is_due in zip(found, applies, strict=True) if is_due][:most])

    return each(text, *found.values())
