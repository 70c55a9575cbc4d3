"""The resistances of one section on its own, for `spanrate check`."""
