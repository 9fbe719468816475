"""From the rows below a header to checked values."""
