"""From a grid of cells to columns that are understood."""
