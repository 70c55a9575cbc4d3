"""Screen an abnormal load over bridges."""
