"""A deck as one continuous beam, by influence lines."""
