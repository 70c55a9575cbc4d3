"""Forms for the structural model."""
