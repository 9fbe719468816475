"""The longer fixed parts of pages, which do not change with the scenario."""
