"""The checks of section 8."""
