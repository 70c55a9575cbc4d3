"""Columns, walls, bases, pile caps, ties and bearing areas, as elements."""
