"""Benchmarks. `make bench` runs the `main` of each module here."""
