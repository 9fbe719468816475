"""From an address to the panels of a page: the solver is called here, and the layouts draw its results."""

from fdtwr_core.physics.strategies.plugins import load_from_environment

# Before any layout is imported, as the menus, sliders and colours are made once. Every process of the server does this.
load_from_environment()
