"""The `spanrate` command."""
