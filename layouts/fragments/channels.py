"""The links' losses, and cautions about their models. These builders are vectorised."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from markupsafe import Markup

from fdtwr_core.arrays import Flags
from fdtwr_core.errors import listed
from fdtwr_core.inputs.parameters import LINKS, MEASURED, PART_LABELS
from fdtwr_core.physics.path_loss import link_loss_db, model_of

from ..base.markup import join, tag
from ..base.vectorised import each


def link_losses(values: Mapping[str, Any], cleared: Sequence[str], cautions: str) -> Markup:
    losses = (
        tag("div", tag("dt", PART_LABELS[link]), tag("dd", each("{:.1f}\u00a0dB".format, link_loss_db(values, link))))
        for link in LINKS
    )
    links = listed([PART_LABELS[link] for link in cleared])
    remark = bool(cleared) and tag("p", f"The preset's extra loss was for its own model, and is left out on {links}.")
    return join(
        tag("p", "Loss, with extra loss and gains:"), tag("dl.losses", losses), remark, tag("p.caution", cautions)
    )


def measured_hops(values: Mapping[str, Any]) -> str:
    """For a chart that moves the relay."""
    hops = [PART_LABELS[hop] for hop in ("ar", "rb") if model_of(values, hop) == MEASURED]
    return f" The measured loss of {listed(hops)} stays the same wherever the relay stands." if hops else ""


def cautions_text(cautions: Iterable[tuple[str, Flags]], most: int | None = None) -> str:
    """Those that apply, each with a space behind it."""
    if not (found := dict(cautions)):
        return ""

    def text(*applies: bool) -> str:
        return "".join([f"{note} " for note, is_due in zip(found, applies, strict=True) if is_due][:most])

    return each(text, *found.values())
