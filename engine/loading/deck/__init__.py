"""Traffic on a whole deck: its greatest effect on many influence surfaces, and where it then stands."""
