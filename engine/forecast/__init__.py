"""Future deterioration (CS 455 A2.5): when corrosion starts, how fast it runs, and what that leaves."""
