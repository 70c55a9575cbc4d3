"""What every subject shares: errors, base models, page furniture and the API conventions."""
