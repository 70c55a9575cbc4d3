"""An owner's loading sets."""
