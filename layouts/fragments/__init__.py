"""The parts of a page that follow the scenario, as HTML. The report uses the same ones."""
