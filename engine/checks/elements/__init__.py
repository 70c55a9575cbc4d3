"""The checks of what stands beside a deck."""
