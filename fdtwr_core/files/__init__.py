"""Scenario files, links and tables: read as people save them, written so that spreadsheets open them."""
