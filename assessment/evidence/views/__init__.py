"""Pages for evidence."""
