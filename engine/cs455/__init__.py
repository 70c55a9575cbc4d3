"""DMRB CS 455 v1.1.0, one module to a topic. Units are N, mm and MPa."""
