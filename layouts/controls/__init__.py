"""Sliders, fields, buttons and dialogs."""
