"""The invented demonstration stock."""
