"""The checker for each `type` of element."""

from collections.abc import Callable
from typing import Any

from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.details.kinds import DETAIL_KINDS
from engine.checks.elements.substructure.bearing import BearingChecker
from engine.checks.elements.substructure.column import ColumnChecker
from engine.checks.elements.substructure.crosshead import CrossheadChecker
from engine.checks.elements.substructure.pile_cap import PileCapChecker
from engine.checks.elements.substructure.plain_wall import PlainWallChecker
from engine.checks.elements.substructure.spread_base import SpreadBaseChecker
from engine.checks.elements.substructure.tie import TieChecker

KINDS: dict[str, Callable[[Context, Any], Checker]] = {
    "column": ColumnChecker,
    "crosshead": CrossheadChecker,
    "wall": ColumnChecker,
    "tension_member": TieChecker,
    "bearing_stress": BearingChecker,
    "plain_wall": PlainWallChecker,
    "base": SpreadBaseChecker,
    "pile_cap": PileCapChecker,
    **DETAIL_KINDS,
}
