"""Results found outside Spanrate, each with its attachment."""
