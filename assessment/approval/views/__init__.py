"""Pages. Every rule is in the services that they call."""
