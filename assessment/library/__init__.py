"""An owner's library of designs, sections and outlines, to copy from."""
