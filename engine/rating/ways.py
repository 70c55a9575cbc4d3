"""How a module adds ways of failing to a line beam, and so to every search along one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from engine.bridge.sections import Face
from engine.mechanics.arrays import Floats
from engine.record import Sheet, Term

if TYPE_CHECKING:
    from engine.rating.line_deck import LineDeck
    from engine.rating.modes import LineLimits
    from engine.rating.stations import Stations

#: The resistance of a mode that cannot occur.
UNLIMITED = 1e30


@dataclass(frozen=True)
class Mode:
    """It fails when the shear of its sign, or for kind `moment` the moment, exceeds its resistance."""

    kind: str
    face: Face
    sign: int
    #: What the results call it, where that is not `shear`, `moment` or `overturning`.
    named: str = field(default="", compare=False)
    #: Whether a second condition may bring in the moment that puts its face in tension.
    tied: bool = field(default=True, compare=False)
    #: A check that takes no traffic. It is put in the table only where it fails, with its own demand.
    standing: bool = field(default=False, compare=False)

    @property
    def effect(self) -> str:
        return self.named or (self.kind if self.kind in ("moment", "overturning") else "shear")

    @property
    def face_sign(self) -> int:
        return 1 if self.face == "sagging" else -1


class LoadPath(NamedTuple):
    """Effects that are known: those that stand, by sign and effect, and the traffic's moment and shear."""

    standing: Floats
    moving: Floats


class Resistances:
    """By mode and station, in kN and m, before the condition factor."""

    def __init__(self, index: Mapping[Mode, int], count: int, path: LoadPath | None = None) -> None:
        """A resistance that is followed with straight lines is exact along `path`."""
        self.index, self.path = index, path
        self.resistance = np.full((len(index), count), UNLIMITED)
        #: The second condition: so much of the moment and of the shear, and the limit on their sum.
        self.tie = np.zeros((3, len(index), count))
        self.tie[2] = -1
        #: By the index of a standing mode, what its resistance is compared with.
        self.demands: dict[int, float] = {}

    def put(self, mode: Mode, rows: Any, resistance: Any, tie: tuple[Any, Any, Any] = (0, 0, -1)) -> None:
        """It fails when V > `resistance` and also `tie[0] × M + tie[1] × V > tie[2]`.

        M and V are positive in the senses of the mode, and neither share may be negative.
        """
        self.resistance[self.index[mode], rows] = resistance
        for part, value in zip(self.tie, tie, strict=True):
            part[self.index[mode], rows] = value

    def of(self, mode: Mode) -> Floats:
        found: Floats = self.resistance[self.index[mode]]
        return found

    def clear(self, kinds: tuple[str, ...], rows: Any) -> None:
        """Take out the modes of these kinds, where another rule stands in for them."""
        for mode in self.index:
            if mode.kind in kinds:
                self.put(mode, rows, UNLIMITED)


class Way:
    """Gives some modes their resistances, words and working. List it in `providers.WAYS`."""

    modes: ClassVar[tuple[Mode, ...]] = ()

    def __init__(self, limits: LineLimits) -> None:
        self.limits, self.deck = limits, limits.deck

    @classmethod
    def applies(cls, deck: LineDeck) -> bool:
        raise NotImplementedError

    def edges(self) -> list[float]:
        """Where its resistances step or turn, besides the places where the reinforced rules do."""
        return []

    def fill(self, stations: Stations, table: Resistances) -> None:
        """The table already holds the moment resistances and the additive shear rules."""
        raise NotImplementedError

    def words(self, x: float, mode: Mode) -> tuple[str, str]:
        """The name of the check, and its clause."""
        raise NotImplementedError

    def unit(self, x: float, mode: Mode) -> str:
        return "kN"

    def resistance(self, sheet: Sheet, x: float, mode: Mode, failure: tuple[float, float] | None) -> Term:
        """Its working, in N. `failure` is the M and V at which it fails, in kN and m, where they are known."""
        raise NotImplementedError

    def tie_working(self, sheet: Sheet, x: float, mode: Mode, tie: tuple[float, float, float]) -> list[Term]:
        """State the parts of the second condition, which hold the condition factor. They are in kN and m."""
        clause = self.words(x, mode)[1]
        return [
            sheet.given(clause, "Second condition: share of the moment", "k_M", tie[0], "1/m"),
            sheet.given(clause, "Second condition: share of the shear", "k_V", tie[1]),
            sheet.given(clause, "Second condition: limit on their sum", "F_0", tie[2], "kN"),
        ]
