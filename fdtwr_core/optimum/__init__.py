"""The best schedule of a scenario, and the result that describes it."""
