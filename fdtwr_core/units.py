"""Decibels. Inside the solver everything is linear and in SI units."""

import math

import numpy as np

from .arrays import Values

_NEPERS_PER_DB = math.log(10) / 10


def from_db(decibels: Values) -> Values:
    return np.exp(decibels * _NEPERS_PER_DB)


def dbm_to_watts(dbm: Values) -> Values:
    return from_db(dbm - 30)


def watts_to_dbm(watts: Values) -> Values:
    """Silence is minus infinity."""
    with np.errstate(divide="ignore"):
        return 10 * np.log10(watts) + 30
