"""Rate a slab as a plate."""
