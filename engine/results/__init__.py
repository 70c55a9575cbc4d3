"""The parts of a result, which every layer may fill in."""
