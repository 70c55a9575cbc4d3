"""The search that a grillage and a plate share, over checks whose effects each have an influence surface."""
