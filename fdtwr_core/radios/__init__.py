"""Real radios: the fit of a datasheet, and the named ones. Each of those is a TOML file here."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any

from .datasheet import fit_radio
from .fit import RadioFit

NOT_FULL_DUPLEX = "None of the named radios is full duplex: their full-duplex results answer “what if it were”."


@cache
def datasheets() -> Mapping[str, Mapping[str, Any]]:
    """By id: a `name`, a `source` and a `table`, and any keywords of `fit_radio`."""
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
    """Keywords of `fit_radio` win over the file's."""
    given = {**datasheets()[id], **keywords}
    name, source, table = (given.pop(key) for key in ("name", "source", "table"))
    return replace(fit_radio(table.encode(), **given), name=name, source=source)
