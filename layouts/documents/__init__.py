"""Whole HTML documents: the dashboard, a live page in one file, and the report."""
