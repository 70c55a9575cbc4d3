"""Boxes, portals and arches: their members, their loads, and the effects of each."""
