"""A slab of any plan, as an elastic plate and at collapse. Lengths are in m, forces in kN, and down is positive."""
