"""What homework adds to a step: the inputs it leaves unsaid, and where to find the answer."""

from collections.abc import Iterable
from html import escape

from ..errors import listed
from ..inputs.parameters import CHOICES
from ..inputs.presets import PRESETS
from ..inputs.scenario import Scenario
from ..inputs.values import number_text
from .places import Place, deciding_names, places_of
from .quantities import names_in
from .steps import Step, Task


class Directions:
    """The words for all tasks of one step. Without the dashboard's `address` they have no links."""

    def __init__(self, step: Step, address: str | None = None) -> None:
        self._step = step
        deciding = dict.fromkeys(name.variant for name in deciding_names(step))
        self._variants = [variant for variant in deciding if variant]
        self._stated = {*names_in(step.table["setup"]), *names_in(step.table["question"])}
        self.links_html: list[tuple[str, str]] = []  # each link, and a sentence that holds it
        if address:
            for place in places_of(step):
                link = place.link(address)
                self.links_html.append((link, _way_html(place, link, step)))

    def inputs(self, task: Task) -> str:
        """All else that decides the task's answer, besides what its own text states."""
        unsaid = [key for key in task.scenario.to_dict() if key not in self._stated]
        names = "; ".join(strategy.name for strategy in self._step.strategies)
        sentences = [_settings(task.scenario, unsaid), f"Strategies: {names}."]
        for variant in self._variants:
            scenario = task.quantities.scenarios[variant]
            changes = _settings(scenario, self._step.table["variants"][variant])
            sentences.append(f"The case “{variant}” differs in: {changes}")
        return " ".join(sentences)


def _settings(scenario: Scenario, keys: Iterable[str]) -> str:
    """These keys and their values, in words.

    >>> _settings(Scenario(frame_ms=5, pa_model="tpa"), ["preset", "frame_ms", "pa_model"])
    'Preset: Paper (calibrated). Frame length: 5 ms. Amplifier model: TPA.'
    """
    return " ".join(f"{_setting(scenario, key)}." for key in keys if key != "name")


def _setting(scenario: Scenario, key: str) -> str:
    if key == "preset":
        return f"Preset: {PRESETS[scenario.preset].label}"
    value = scenario.changes[key]
    if key in CHOICES:
        return f"{CHOICES[key].label}: {CHOICES[key].options[value]}"
    number = scenario.key_table.numbers[key]
    return f"{number.label}: {number_text(value)} {number.unit}".rstrip()


def _way_html(place: Place, link: str, step: Step) -> str:
    opening = f"For the case “{place.variant}”, open" if place.variant else "Open"
    anchor = f'<a href="{escape(link)}" target="_blank" rel="noopener">{escape(link)}</a>'
    fields = [f"“{step.scenario.key_table.numbers[key].label}”" for key in place.own_keys]
    typing = f"Set {listed(fields)} as above. Then see" if fields else "See"
    return f"{escape(opening)} {anchor}<br>{escape(f'{typing} {place.parts}.')}"
