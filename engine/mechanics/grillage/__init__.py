"""A plane grillage, its influence surfaces, and the local bending of a slab under a wheel."""
