"""What all layouts are made with: HTML, numbers in words, units and colours."""
