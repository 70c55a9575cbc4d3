"""Ratings and section checks."""

from engine.rating.build import rate
from engine.rating.checks import ChecksResult, check_sections
from engine.rating.result import RatingResult
from engine.rating.validation import validate

__all__ = ["ChecksResult", "RatingResult", "check_sections", "rate", "validate"]
