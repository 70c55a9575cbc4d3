"""Prestress along a member: its tendons, their losses and defects, and the checks of section 8."""
