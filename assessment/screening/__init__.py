"""Abnormal loads: routes, screenings and their records."""
