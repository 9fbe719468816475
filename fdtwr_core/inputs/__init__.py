"""What the user says: the parameter table, presets, typed values and the scenario made of them."""
