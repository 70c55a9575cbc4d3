"""The checker for each `type` of detail."""

from collections.abc import Callable
from typing import Any

from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.details.column_punching import ColumnPunchingChecker
from engine.checks.elements.details.corbel import CorbelChecker
from engine.checks.elements.details.external import ExternalChecker
from engine.checks.elements.details.half_joint import HalfJointChecker
from engine.checks.elements.details.in_plane import InPlaneChecker
from engine.checks.elements.details.strut_and_tie import StrutAndTieChecker
from engine.checks.elements.details.wheel_punching import WheelPunchingChecker

DETAIL_KINDS: dict[str, Callable[[Context, Any], Checker]] = {
    "wheel_punching": WheelPunchingChecker,
    "column_punching": ColumnPunchingChecker,
    "in_plane": InPlaneChecker,
    "strut_and_tie": StrutAndTieChecker,
    "corbel": CorbelChecker,
    "half_joint": HalfJointChecker,
    "external": ExternalChecker,
}
