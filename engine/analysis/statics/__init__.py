"""Tests of an analysis that a checker can repeat: its loads by simple statics, against what it found."""
