"""Rate a line beam."""
