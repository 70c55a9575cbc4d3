"""Structures, who may see them, and their structural models."""
