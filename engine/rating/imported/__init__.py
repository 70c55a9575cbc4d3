"""Rate members for load effects that another package found."""
