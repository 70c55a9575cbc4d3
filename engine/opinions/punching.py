"""The slab and the loaded area behind a punching element's check."""

from collections.abc import Callable

from engine.checks.elements.checker import Checker
from engine.checks.elements.details.column_punching import ColumnPunchingChecker
from engine.checks.elements.details.slabs import with_condition
from engine.checks.elements.details.wheel_punching import WheelPunchingChecker
from engine.checks.finding import Finding
from engine.ec2.punching_zone import Zone
from engine.errors import InputError
from engine.loading.cases import LoadCase
from engine.mechanics.perimeter import UNBOUNDED
from engine.opinions.case import Code, Work
from engine.record import Term


def punching(checker: Checker, found: Finding, case: LoadCase) -> Callable[[Code, Work], Term]:
    """How a code finds its resistance, in N."""
    if not (isinstance(checker, ColumnPunchingChecker | WheelPunchingChecker) and found.check):
        raise InputError(
            "the codes are compared in the deck's bending and shear, and in punching; this is neither"
        )
    column = isinstance(checker, ColumnPunchingChecker)
    zone = Zone(*checker.punched(case), column, getattr(checker.given, "moment_factor", 1) > 1)
    listed = checker.context.bridge.second_opinions.punching
    compression = next((each.compression_mpa for each in listed if each.element == checker.context.name), 0)

    def resistance(code: Code, work: Work) -> Term:
        if zone.slab.supports != UNBOUNDED and min(zone.area.box.gaps(zone.slab.supports)) < 2 * zone.d:
            work.caution(
                "A support lies within 2d of the load. Its help is not counted, so this is a lower bound."
            )
        return with_condition(work, code.punching(work, zone, compression), checker.condition)

    return resistance
