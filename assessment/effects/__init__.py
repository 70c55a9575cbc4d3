"""Load effects from another package, brought into a structure's model."""
