"""Rate a slab's bending by limit analysis (4.10, 4.11)."""
