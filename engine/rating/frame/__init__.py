"""Join a frame to the checks of its members."""
