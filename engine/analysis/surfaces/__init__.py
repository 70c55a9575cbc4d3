"""What a grillage and a plate share: effects that each have an influence surface, and the traffic on them."""
