"""Sections and beams. Nothing here knows a standard."""
