"""What pages look like: results in, view out. Nothing here solves anything."""
