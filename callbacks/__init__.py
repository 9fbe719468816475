"""Thin wiring: from the browser's address to a scenario, through the memoized core, to the layouts."""
