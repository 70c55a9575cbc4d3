"""Effects that another package found."""
