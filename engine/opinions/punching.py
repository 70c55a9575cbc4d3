"""The slab and the loaded area behind a punching element's check."""

import functools
from collections.abc import Callable

from engine.bridge import Bridge
from engine.ec2.punching_zone import Zone
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.mechanics.perimeter import UNBOUNDED
from engine.opinions.case import Code, Work
from engine.rating.details.column_punching import ColumnPunchingChecker
from engine.rating.details.slabs import with_condition
from engine.rating.details.wheel_punching import WheelPunchingChecker
from engine.rating.elements.contract import Checker
from engine.rating.elements.loadings import deck_loadings
from engine.rating.elements.rating import Elements
from engine.rating.result import Governing, RatingResult
from engine.record import Term


class Punching:
    def __init__(self, bridge: Bridge, loading: LoadingSet) -> None:
        self.bridge, self.loading = bridge, loading

    @functools.cached_property
    def _checkers(self) -> dict[str, Checker]:
        return {each.given.name: each.checker for each in Elements(self.bridge, self.loading).each}

    def behind(self, check: Governing, result: RatingResult) -> Callable[[Code, Work], Term]:
        """How a code finds its resistance, in N."""
        checker = self._checkers[check.element] if check.effect == "punching" and check.working else None
        loading = next((each for each in deck_loadings(result) if each.title == check.title), None)
        if not isinstance(checker, ColumnPunchingChecker | WheelPunchingChecker) or loading is None:
            raise InputError(
                "the codes are compared in the deck's bending and shear, and in punching; this is neither"
            )
        column = isinstance(checker, ColumnPunchingChecker)
        zone = Zone(*checker.punched(loading), column, getattr(checker.given, "moment_factor", 1) > 1)
        listed = self.bridge.second_opinions.punching
        compression = next((each.compression_mpa for each in listed if each.element == check.element), 0)

        def resistance(code: Code, work: Work) -> Term:
            if zone.slab.supports != UNBOUNDED and min(zone.area.box.gaps(zone.slab.supports)) < 2 * zone.d:
                work.caution(
                    "A support lies within 2d of the load. Its help is not counted, so this is a lower bound."
                )
            return with_condition(work, code.punching(work, zone, compression), checker.condition)

        return resistance
