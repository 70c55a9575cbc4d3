"""A slab of any plan, as an elastic plate."""
