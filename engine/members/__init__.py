"""A member along its length: its sections, damage, bond and prestress, whatever the kind of deck."""
