"""The checker for each `type` of detail."""

from collections.abc import Callable
from typing import Any

from engine.rating.details.column_punching import ColumnPunchingChecker
from engine.rating.details.corbel import CorbelChecker
from engine.rating.details.external import ExternalChecker
from engine.rating.details.in_plane import InPlaneChecker
from engine.rating.details.strut_and_tie import StrutAndTieChecker
from engine.rating.details.wheel_punching import WheelPunchingChecker
from engine.rating.elements.context import Context
from engine.rating.elements.contract import Checker

DETAIL_KINDS: dict[str, Callable[[Context, Any], Checker]] = {
    "wheel_punching": WheelPunchingChecker,
    "column_punching": ColumnPunchingChecker,
    "in_plane": InPlaneChecker,
    "strut_and_tie": StrutAndTieChecker,
    "corbel": CorbelChecker,
    "external": ExternalChecker,
}
