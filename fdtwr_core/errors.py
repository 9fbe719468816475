"""What bad input raises, and the wording that messages share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from typing import Any

SHOWN_CHARACTERS = 60


class InputError(ValueError):
    """Input that cannot be used. The message names the cause; `keys` are the keys at fault."""

    def __init__(self, message: str, keys: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.keys = keys


class PowersError(InputError):
    """A user's function for the powers has failed, or has given what cannot be a power."""


@contextmanager
def errors_at(place: str) -> Iterator[None]:
    """Begins the message of any InputError with this place, such as "step 2"."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}", error.keys) from None


def import_extra(name: str, extra: str, purpose: str) -> Any:
    """A library that only one of the package's extras installs."""
    module = name.lower()
    try:
        return import_module(module)
    except ImportError:
        advice = f"pip install {module}, or fdtwr's extra `{extra}`"
        raise ImportError(f"{purpose} needs {name}: {advice}") from None


def has_scipy() -> bool:
    """Whether SciPy is installed. Python in a browser has none."""
    return find_spec("scipy") is not None


def require_scipy(purpose: str) -> None:
    if not has_scipy():
        raise InputError(f"{purpose} needs SciPy, which is not installed here")


class WorkerError(RuntimeError):
    """A process that was given a part of the work has died."""


def quoted(value: object) -> str:
    """A user's value for a message: on one line, and cut short if it is long."""
    text = repr(value)
    return text if len(text) <= SHOWN_CHARACTERS else text[: SHOWN_CHARACTERS - 1] + "…"


def size_text(size: int) -> str:
    return f"{size / 1e6:g} MB" if size >= 1e6 else f"{size / 1e3:g} kB"


def listed(items: Sequence[str]) -> str:
    """The items as a sentence lists them: “A, R and B”."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def first_few(messages: Sequence[str], most: int) -> list[str]:
    """Up to so many messages, and then a count of the others."""
    others = len(messages) - most
    return [*messages[:most], f"… and {others:,} more"] if others > 0 else list(messages)
