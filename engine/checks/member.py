"""Every check along a member: as a table for many stations, or one by one at each."""

from collections.abc import Sequence

import numpy as np

from engine.checks.bending import Bending
from engine.checks.curve import Curve
from engine.checks.overturning import Overturning
from engine.checks.planes import LongitudinalShear
from engine.checks.prestress.shear import AdditiveShear, JointShear
from engine.checks.prestress.truss_shear import TendonTruss
from engine.checks.prestress.without_traffic import TrafficFreeChecks
from engine.checks.shear import ReinforcedShear
from engine.checks.shear_rules import ShearRules
from engine.checks.table import MemberCheck, ModeCheck, Resistances
from engine.checks.torsion.member import MemberTorsion
from engine.checks.truss_shear import TrussShear
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import UNLIMITED, Condition, Limits
from engine.members.member import Member
from engine.members.stations import Stations, stations_between
from engine.members.weights import Permanent

#: In the order in which they fill the table.
MEMBER_CHECKS: tuple[type[MemberCheck], ...] = (
    Bending,
    ReinforcedShear,
    Overturning,
    TrussShear,
    LongitudinalShear,
    AdditiveShear,
    TendonTruss,
    JointShear,
    TrafficFreeChecks,
)


class MemberChecks:
    def __init__(self, member: Member, permanent: Permanent | None = None, *, axial: bool = False) -> None:
        """`permanent` is given for a member that carries its loads alone; `axial` if it has axial force."""
        self.member, self.rules, self.axial = member, ShearRules(member), axial
        self.each = [kind(self.rules, permanent) for kind in MEMBER_CHECKS if kind.applies(member)]
        self.torsion = MemberTorsion(
            self.rules, getattr(member.layout.deck, "torsion_method", "cs455"), axial=axial
        )
        self._owners = [owner for owner in self.each for _ in owner.modes]
        self.modes = [mode for owner in self.each for mode in owner.modes]
        assert len(set(self.modes)) == len(self.modes), "two checks would fill the same row of the table"
        self._senses = np.array([(m.face_sign, m.sign, m.kind == "moment") for m in self.modes]).T[..., None]

    def edges(self) -> list[float]:
        """Where a resistance steps or turns."""
        return [
            *self.member.steps,
            *self.rules.critical_positions(),
            *(x for each in self.each for x in each.edges()),
        ]

    def pieces(self, further: Sequence[float] = ()) -> list[float]:
        return self.rules.pieces([*further, *(x for each in self.each for x in each.edges())])

    def stations(self, further: Sequence[float] = ()) -> Stations:
        return stations_between(self.member.layout, self.pieces(further))

    def limits(self, stations: Stations, wanted: Sequence[int] | None = None) -> Limits:
        """By mode and station, with the condition factor, and with no load but that of a check without traffic.

        Given the modes that are `wanted`, others may be left unlimited.
        """
        modes = self.modes if wanted is None else [self.modes[each] for each in wanted]
        faces, condition = {each.face for each in modes}, self.member.condition_factor
        table = Resistances(self.modes, len(stations), faces, curves=any(e.has_curves for e in self.each))
        for each in self.each[: 1 if all(mode.kind == "moment" for mode in modes) else None]:
            each.fill(stations, table)
        table.resistance[[each.face not in faces for each in self.modes]] = UNLIMITED
        resistance, (per_moment, per_shear, limit) = condition * table.resistance, table.second
        face, sign, bending = self._senses * np.ones(len(stations))
        first = Condition(bending * sign, (1 - bending) * sign, resistance.copy())
        for mode, demand in table.demands.items():
            first.shear[table.index[mode]] = 0
            first.reserve[table.index[mode]] -= demand
        second = Condition(per_moment * face, per_shear * sign, condition * limit)
        return Limits(first, second, resistance, table.curves, tuple(each.effect for each in self.modes))

    def check(self, x: float, mode: int, limits: Floats, curve: Curve | None = None) -> ModeCheck:
        found = ModeCheck(self._owners[mode], self.modes[mode], x, limits[None], curve)
        return found.with_axial_force() if self.axial else found

    def each_station(self, stations: Stations) -> list[list[ModeCheck]]:
        found = self.limits(stations)
        pairs, possible, curved = found.pairs(), (found.resistance < UNLIMITED / 100).T, found.curved
        return [
            [
                self.check(
                    x, mode, pairs[mode, row], Curve(found.curves[mode, row]) if curved[mode, row] else None
                )
                for mode in np.flatnonzero(possible[row]).tolist()
            ]
            for row, x in enumerate(stations.x.tolist())
        ]
