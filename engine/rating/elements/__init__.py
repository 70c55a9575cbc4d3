"""Rate the elements beside a deck, and merge them into its result."""
