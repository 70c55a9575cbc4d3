"""Lower and upper bounds on the load at which a slab collapses in bending, in kN and m."""
