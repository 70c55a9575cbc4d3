"""A deck's analysis model, with the loads that govern it, in a form that another program could solve."""
