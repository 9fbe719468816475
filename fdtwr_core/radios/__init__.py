"""Real radios: the fit of a datasheet, and the named ones. Each of those is a TOML file here."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from ..inputs.parameters import NODES
from ..inputs.scenario import Scenario
from .choice import ColumnChoice
from .datasheet import FIGURES, fit_choice, fit_radio, read_datasheet
from .fit import DrawCurve, RadioFit, sending_w

NOT_FULL_DUPLEX = (
    "None of the named radios is full duplex, decodes a sum of signals or repeats one: "
    "results that need that answer “what if it could”."
)


@cache
def datasheets() -> Mapping[str, Mapping[str, Any]]:
    """The named radios' files, by id.

    Each has a `name`, a `source`, a `table`, its fitted `curve`, a `link` and any of the `FIGURES`.
    """
    paths = sorted(Path(__file__).parent.glob("*.toml"))
    return {path.stem: tomllib.loads(path.read_text(encoding="utf-8")) for path in paths}


@cache
def named_radios() -> Mapping[str, RadioFit]:
    """The fits of published tables, by id. None of these radios is full duplex.

    >>> named_radios()["cc2420"].apply(nodes="b")["max_power_b_dbm"]
    0.0
    """
    return MappingProxyType({id: named_radio(id) for id in datasheets()})


def named_radio(id: str, **keywords: Any) -> RadioFit:
    """A radio with its stored curve, which needs no SciPy; or with `keywords`, fitted anew."""
    datasheet = datasheets()[id]
    table = datasheet["table"].encode()
    figures = {key: datasheet[key] for key in FIGURES if key in datasheet}
    if keywords:
        radio = fit_radio(table, **(figures | keywords))
    else:
        choice = ColumnChoice(read_datasheet(table, "utf-8"))
        choice.choose()
        radio = fit_choice(choice, **figures, curve=DrawCurve(**datasheet["curve"]))
    return replace(radio, name=datasheet["name"], source=datasheet["source"])


def radio_scenario(id: str) -> Scenario:
    """A named radio on an illustrative link that suits it.

    >>> radio_scenario("cc2420")
    Scenario(preset='packets-802154')
    """
    if not isinstance(id, str) or id not in datasheets():
        raise InputError(f"there is no radio {quoted(id)}; give one of {', '.join(datasheets())}")
    keys, radio = dict(datasheets()[id]["link"]), named_radios()[id]
    nodes = keys.pop("nodes", NODES)
    link = Scenario(**keys)
    # A preset that has this radio may know more of it than its table does.
    return link if all(sends_as(radio, link, node) for node in nodes) else radio.apply(link, nodes)


def sends_as(radio: RadioFit, scenario: Scenario, node: str) -> bool:
    """Whether a node has the radio's power limit and curve, whatever it draws to receive."""
    drawn_w = sending_w(scenario.resolved(), node, radio.output_w)
    same_limit = abs(scenario[f"max_power_{node}_dbm"] - radio.keys["max_power_dbm"]) < 0.05
    return same_limit and np.allclose(drawn_w, radio.drawn_w(radio.output_w), rtol=5e-3, atol=0)
