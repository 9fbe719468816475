"""Every panel, a module for each page or section. Importing a module registers its panels."""

from . import common, design, learn, mix, optimum, overview, paper, radios, surfaces
from .registry import PANELS

__all__ = ["PANELS", "common", "design", "learn", "mix", "optimum", "overview", "paper", "radios", "surfaces"]
