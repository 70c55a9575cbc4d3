"""The checker for each `type` of element."""

from collections.abc import Callable
from typing import Any

from engine.rating.details.kinds import DETAIL_KINDS
from engine.rating.elements.context import Context
from engine.rating.elements.contract import Checker
from engine.rating.substructure.bearing import BearingChecker
from engine.rating.substructure.column import ColumnChecker
from engine.rating.substructure.pile_cap import PileCapChecker
from engine.rating.substructure.plain_wall import PlainWallChecker
from engine.rating.substructure.spread_base import SpreadBaseChecker
from engine.rating.substructure.tie import TieChecker

KINDS: dict[str, Callable[[Context, Any], Checker]] = {
    "column": ColumnChecker,
    "wall": ColumnChecker,
    "tension_member": TieChecker,
    "bearing_stress": BearingChecker,
    "plain_wall": PlainWallChecker,
    "base": SpreadBaseChecker,
    "pile_cap": PileCapChecker,
    **DETAIL_KINDS,
}
