"""Scenario files, links and tables: read as people save them, and written for spreadsheets.

A table passes five stages: bytes (`text`), a grid of cells (`formats`, `grid`, `cells`), a header
(`header`), values (`values`) and results (`batch`, `writing`). `reading` runs the first four.
"""
