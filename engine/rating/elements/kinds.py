"""The checker for each `type` of element."""

from collections.abc import Callable
from typing import Any

from engine.rating.elements.context import Context
from engine.rating.elements.contract import Checker
from engine.rating.substructure.bearing import BearingChecker
from engine.rating.substructure.plain_wall import PlainWallChecker

KINDS: dict[str, Callable[[Context, Any], Checker]] = {
    "bearing_stress": BearingChecker,
    "plain_wall": PlainWallChecker,
}
