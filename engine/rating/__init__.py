"""Ratings and section checks."""
