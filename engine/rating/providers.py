"""The ways of failing beyond bending, additive shear and overturning, in the order that they fill the table."""

from engine.rating.ways import Way

WAYS: tuple[type[Way], ...] = ()
