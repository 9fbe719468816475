"""Questions that take many optima: curves, cures, designs, fading and the paper's claims."""
