"""Plotly figures, as plain dicts: `go.Figure` costs twenty times as much to build."""
