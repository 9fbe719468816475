"""Loads users' strategies from the Python files that a command or the environment names, and from nowhere else."""

import base64
import json
import os
import sys
import zlib
from collections.abc import Iterable
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from ...errors import InputError, PowersError
from ...inputs.parameters import NUMBERS, OWN_DEFAULTS
from ..slots import Strategy
from . import STRATEGIES
from .own_function import line_in

# The processes that this one starts run what it read, even if a file is edited meanwhile.
_HANDED_DOWN = "FDTWR_LOADED_PLUGINS"
_MOST_BYTES = 100_000  # of all files together, which then fit in an environment variable


class Origin(NamedTuple):
    path: Path
    name: str  # of the strategy in that file


ORIGINS: dict[str, Origin] = {}  # by id
SOURCES: dict[str, str] = {}  # by path


def load_from_environment() -> None:
    if packed := os.environ.get(_HANDED_DOWN):
        for path, source in json.loads(zlib.decompress(base64.b64decode(packed))).items():
            _run(path, source)
    else:
        load(filter(None, os.environ.get("FDTWR_PLUGINS", "").split(os.pathsep)))


def load(files: Iterable[str]) -> list[str]:
    """Makes their strategies known by id, and gives those ids."""
    ids = []
    for file in files:
        path = Path(file.strip()).resolve()
        _run(str(path), _read(path))
        ids += [id for id, origin in ORIGINS.items() if origin.path == path]
    if SOURCES:
        os.environ[_HANDED_DOWN] = base64.b64encode(zlib.compress(json.dumps(SOURCES).encode())).decode()
    return ids


def _read(path: Path) -> str:
    try:
        if path.stat().st_size + sum(map(len, SOURCES.values())) > _MOST_BYTES:
            raise InputError(f"{path}: plugins hold up to {_MOST_BYTES // 1000} kB in all; move the rest into a module")
        return decode_source(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read the plugin {path}: {error.strerror}") from None
    except (SyntaxError, UnicodeError):
        raise InputError(f"{path}: this is not a Python file in UTF-8") from None


def _run(path: str, source: str) -> None:
    if path in SOURCES:
        return
    module = ModuleType(f"fdtwr_plugin_{len(SOURCES)}")
    module.__file__, sys.modules[module.__name__] = path, module
    keys_before = {key: (NUMBERS[key], default) for key, default in OWN_DEFAULTS.items()}
    try:
        exec(compile(source, path, "exec"), vars(module))
    except SyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.msg}") from None
    except PowersError:  # it has its place already
        raise
    except Exception as error:
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{path}, line {line_in(path, error)}: {cause}") from None
    found = {each: name for name, each in vars(module).items() if isinstance(each, Strategy) and each.family == "own"}
    if not found:
        raise InputError(f"{path}: it defines no strategy; give one a name, as in STRATEGY = define_strategy(…)")
    if changed := [key for key, before in keys_before.items() if before != (NUMBERS[key], OWN_DEFAULTS[key])]:
        raise InputError(f"{path}: another plugin declares the key {changed[0]} differently")
    for strategy, name in found.items():
        if STRATEGIES.setdefault(strategy.id, strategy) is not strategy:
            raise InputError(f"{path}: the id {strategy.id} is taken, in {ORIGINS[strategy.id].path.name}")
        ORIGINS[strategy.id] = Origin(Path(path), name)
    SOURCES[path] = source
