"""Frozen inputs and their results."""
