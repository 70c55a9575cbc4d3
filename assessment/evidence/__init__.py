"""Material tests and deterioration records."""
