"""Messages for the page, which names a setting by its label. The core's own messages name it by its key."""

import re

from fdtwr_core.inputs.parameters import PARAMETERS
from fdtwr_core.inputs.presets import PRESET
from fdtwr_core.radios.datasheet import IDLE, RECEIVE, VOLTS
from layouts.base.view_keys import VIEW_KEYS

_SETTINGS = (*PARAMETERS.values(), *(each.parameter for each in VIEW_KEYS.values()), PRESET, VOLTS, RECEIVE, IDLE)
_LABELS = {each.key: each.label for each in _SETTINGS} | {"name": "Name", "pin": "Pinned", "lesson": "Lesson"}
# What the user wrote, and advice on how to spell it, stay as they are. A key of one word counts only before a colon.
_PARTS = re.compile(r"""(?<!\w)'[^']*'|"[^"]*"|did you mean \w+|\w+_\w+|(?:^|(?<=: ))\w+(?=: )""")


def in_labels(message: str) -> str:
    """
    >>> in_labels("pin: idle_power_b_mw (21 mW) is above base_power_b_mw; 'frame_ms' is not a number")
    "Pinned: Idle power of B (21 mW) is above Circuit power of B; 'frame_ms' is not a number"
    """
    message = re.sub(r"^slider (?=\w+_)", "", message)  # a label needs no such word in front
    return _PARTS.sub(lambda found: _LABELS.get(found[0], found[0]), message)
