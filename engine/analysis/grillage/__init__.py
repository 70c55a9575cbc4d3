"""A whole deck as a grillage, by influence surfaces."""
