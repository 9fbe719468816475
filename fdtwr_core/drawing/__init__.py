"""The looks, measures and units that all pictures share, and the plots for Matplotlib."""
