"""What a given schedule costs: channels, amplifiers, circuits, and each strategy's least powers."""
