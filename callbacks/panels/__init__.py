"""Every panel, a module for each page. Importing a module registers its panels."""

from . import common, design, learn, optimum, overview, paper, radios, surfaces
from .registry import PANELS

__all__ = ["PANELS", "common", "design", "learn", "optimum", "overview", "paper", "radios", "surfaces"]
