"""Rate a whole deck on a grillage that is generated from its description."""
