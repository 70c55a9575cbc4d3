"""The checks along a member fill one table of limits, for many stations at once."""

from __future__ import annotations

import functools
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np

from engine.bridge.sections import Face
from engine.checks.check import (
    ALWAYS,
    SHEAR,
    Check,
    Parts,
    Quantity,
    Tabulate,
    Words,
    Working,
    limit_on,
    moment_on,
    with_condition,
)
from engine.checks.curve import FIGURES, Curve
from engine.checks.shear_rules import ShearRules
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.limits import LIMIT, ROUNDING, UNLIMITED, M, N, V
from engine.members.member import Member
from engine.members.stations import Stations
from engine.members.weights import Permanent
from engine.record import Sheet, Term

#: The moment and shear at failure, each in the sense of a mode, in kN and m. None if it never fails.
Failure = tuple[float, float] | None


@dataclass(frozen=True)
class FailureMode:
    """A row of the table. It limits the shear of its sign or, for kind `moment`, the moment."""

    kind: str
    face: Face
    sign: int
    #: What the results call it, where that is not `moment` or `shear`.
    named: str = field(default="", compare=False)

    @property
    def effect(self) -> str:
        return self.named or ("moment" if self.kind == "moment" else "shear")

    @property
    def face_sign(self) -> int:
        return 1 if self.face == "sagging" else -1


class Resistances:
    """By mode and station, in kN and m, before the condition factor."""

    def __init__(
        self, modes: Sequence[FailureMode], count: int, faces: Collection[Face], *, curves: bool
    ) -> None:
        #: A check need fill the modes of no other face.
        self.faces = faces
        self.index = {mode: index for index, mode in enumerate(modes)}
        #: The figures of the `Curve` that a second limit touches, if any. They hold the condition factor.
        self.curves = np.zeros((len(modes), count, FIGURES * curves))
        self.resistance = np.full((len(modes), count), UNLIMITED)
        #: The second limit: its weights on the moment and on the shear, and the limit on their sum.
        self.second = np.zeros((3, len(modes), count))
        self.second[2] = -1
        #: For a mode that takes no traffic, what its resistance is compared with.
        self.demands: dict[FailureMode, float] = {}

    def put(
        self,
        mode: FailureMode,
        rows: Any,
        resistance: Any,
        second: tuple[Any, Any, Any] = (0, 0, -1),
        curve: Curve | None = None,
    ) -> None:
        """It fails when V > `resistance` and also `second[0] × M + second[1] × V > second[2]`.

        M and V are positive in the senses of the mode, and neither weight may be negative.
        """
        index = self.index[mode]
        self.resistance[index][rows] = resistance
        for part, value in zip(self.second[:, index], second, strict=True):
            part[rows] = value
        if curve:
            self.curves[index][rows] = curve.figures

    def of(self, mode: FailureMode) -> Floats:
        found: Floats = self.resistance[self.index[mode]]
        return found

    def clear(self, kinds: tuple[str, ...], rows: Indices) -> None:
        """Take out the modes of these kinds, where another rule stands in for them."""
        modes = np.flatnonzero([each.kind in kinds for each in self.index])[:, None]
        self.resistance[modes, rows], self.second[:, modes, rows] = UNLIMITED, [[[0]], [[0]], [[-1]]]


class MemberCheck:
    """One clause all along a member. List it in `MEMBER_CHECKS`, and every analysis will make it."""

    modes: ClassVar[tuple[FailureMode, ...]] = ()
    has_curves: ClassVar[bool] = False

    def __init__(self, rules: ShearRules, permanent: Permanent | None) -> None:
        """`permanent` is given for a member that carries its loads alone, as a line beam does."""
        self.rules, self.member, self.permanent = rules, rules.member, permanent

    @classmethod
    def applies(cls, member: Member) -> bool:
        return True

    def edges(self) -> list[float]:
        """Where its resistances step or turn."""
        return []

    def fill(self, stations: Stations, table: Resistances) -> None:
        """The table already holds the checks that come before it in the list."""
        raise NotImplementedError

    def words(self, x: float, mode: FailureMode) -> tuple[str, str]:
        """The name of the check, and its clause."""
        raise NotImplementedError

    def quantity(self, mode: FailureMode) -> Quantity:
        return SHEAR

    def resistance(self, sheet: Sheet, x: float, mode: FailureMode, failure: Failure) -> Term:
        """Its working, in N and mm."""
        raise NotImplementedError

    def working(self, x: float, mode: FailureMode, failure: Failure) -> Working:
        sheet = Sheet()
        resistance = self.resistance(sheet, x, mode, failure)
        with_condition(sheet, self.member, resistance, "Nmm" if self.quantity(mode).unit == "kNm" else "N")
        return Working(
            [sheet.calculation(f"{self.heading(x, mode)}: {self.member.builder(x).title} at {x:.2f} m")]
        )

    def heading(self, x: float, mode: FailureMode) -> str:
        return self.words(x, mode)[0]

    def is_steel_force(self, mode: FailureMode) -> bool:
        """Whether the second limit is on the force in the tension steel, to which axial tension adds."""
        return False

    def coexistent(self, sheet: Sheet, x: float, mode: FailureMode, moments: Parts, shears: Parts) -> None:
        """Show whatever else the coexistent moment had to satisfy."""

    def second_terms(self, sheet: Sheet, x: float, mode: FailureMode, second: Sequence[float]) -> list[Term]:
        """State the parts of the second limit, which holds the condition factor. They are in kN and m."""
        clause = self.words(x, mode)[1]
        return [
            sheet.given(clause, "Second limit: weight on the moment", "k_M", second[0], "1/m"),
            sheet.given(clause, "Second limit: weight on the shear", "k_V", second[1]),
            sheet.given(clause, "Second limit: on their sum", "F_0", second[2], "kN"),
        ]

    def second_limit(
        self,
        sheet: Sheet,
        x: float,
        mode: FailureMode,
        second: Sequence[float],
        moments: Parts,
        shears: Parts,
    ) -> tuple[Term, Term]:
        if not (second[1] or second[2]):
            sheet.remark("5.6", "Second limit", "That face must be in tension.")
            return 0 - moments.fixed, moments.traffic
        k_m, k_v, limit = self.second_terms(sheet, x, mode, second)
        return limit - (
            k_m * moments.fixed + k_v * shears.fixed
        ), k_m * moments.traffic + k_v * shears.traffic


@dataclass(eq=False)
class ModeCheck(Check):
    """One row of the table at one station."""

    owner: MemberCheck
    mode: FailureMode
    x: float
    limits: Floats
    curve: Curve | None = None
    actions_apart = True

    def __post_init__(self) -> None:
        self.effect = self.mode.effect

    @functools.cached_property
    def words(self) -> Words:
        return Words(
            self.effect, *self.owner.words(self.x, self.mode), quantity=self.owner.quantity(self.mode)
        )

    @property
    def sections(self) -> Sequence[tuple[Member, float]]:
        return [(self.owner.member, self.x)]

    def family(self, pair: int) -> Hashable:
        return self.mode

    def with_face_in_tension(self) -> ModeCheck:
        """Without a second limit that asks only for that."""
        second = self.limits[0, 1]
        if second[V] or second[LIMIT] or self.curve:
            return self
        return replace(self, limits=np.array([[self.limits[0, 0], ALWAYS]]))

    def with_axial_force(self) -> ModeCheck:
        """All of any tension adds to the force in the steel, and compression takes nothing from it."""
        if not self.owner.is_steel_force(self.mode):
            return self
        return replace(self, limits=np.array([self.limits[0], self.limits[0] + [0 * ALWAYS, limit_on(n=-1)]]))

    def with_line(self, slope: float, limit: float) -> ModeCheck:
        """With the second limit on M + kV."""
        second = limit_on(m=self.mode.face_sign, v=self.mode.sign * slope, limit=limit)
        return replace(self, limits=np.array([[self.limits[0, 0], second]]))

    def closer(self, actions: Floats) -> Check:
        if not self.curve:
            return self
        ratio = self.mode.face_sign * actions[M] / max(self.mode.sign * actions[V], ROUNDING)
        return self.with_line(*map(float, self.curve.touching(ratio)))

    def working(self, actions: Floats, *, failed: bool) -> Working:
        failure = float(self.mode.face_sign * actions[M]), float(self.mode.sign * actions[V])
        return self.owner.working(self.x, self.mode, failure if failed else None)

    def _moments(self, sheet: Sheet, tabulate: Tabulate) -> Parts:
        return tabulate(sheet, limit_on(m=self.mode.face_sign)[:LIMIT], moment_on(self.mode.face))

    def coexistent(self, sheet: Sheet, first: Parts, tabulate: Tabulate) -> None:
        if self.limits[0, 1, M]:
            self.owner.coexistent(sheet, self.x, self.mode, self._moments(sheet, tabulate), first)

    def second_limit(self, sheet: Sheet, pair: int, first: Parts, tabulate: Tabulate) -> tuple[Term, Term]:
        second, moments = self.limits[pair, 1].tolist(), self._moments(sheet, tabulate)
        terms = abs(second[M]), self.mode.sign * second[V] + 0, second[LIMIT]
        spare, traffic = self.owner.second_limit(sheet, self.x, self.mode, terms, moments, first)
        if not second[N]:
            return spare, traffic
        pulls = tabulate(sheet, limit_on(n=-1)[:LIMIT], Quantity("tension", "N", "kN"))
        return spare - pulls.fixed, traffic + pulls.traffic
