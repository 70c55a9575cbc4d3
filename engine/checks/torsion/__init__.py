"""Torsion with the shear, moment and axial force that go with it."""
