"""Traffic on a strip of a frame, spread through its cover."""
