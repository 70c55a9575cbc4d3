"""Ratings and section checks."""

import importlib
from typing import TYPE_CHECKING, Any

from engine.rating.build import rate
from engine.rating.result import RatingResult

if TYPE_CHECKING:
    from engine.rating.checks import ChecksResult, check_sections
    from engine.rating.validation import validate

__all__ = ["ChecksResult", "RatingResult", "check_sections", "rate", "validate"]
#: A rating needs none of these, so each is loaded when it is first asked for.
_MODULES = {"ChecksResult": "checks", "check_sections": "checks", "validate": "validation"}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__} has no attribute {name}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)
