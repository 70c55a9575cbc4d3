"""8.1: a member with unbonded tendons must stand under its permanent load when some of its tendons fail."""

import copy
import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.bridge.sections import Face
from engine.checks.prestress.additive import Ways
from engine.checks.prestress.shear import SIGNS, Prestressed
from engine.cs455.moment import moment_resistance, moment_resistances
from engine.cs455.prestress import shear
from engine.cs455.prestress.cables import Cable
from engine.cs455.prestress.links import joint_resistance
from engine.mechanics.arrays import Floats
from engine.members.stations import stations_between
from engine.members.weights import Permanent
from engine.members.zones import Zone
from engine.record import SILENT, Sheet, Term

CASES: dict[str, Callable[[Any], Any]] = {
    "any two tendons": lambda count: np.minimum(count, 2),
    "a quarter of the tendons": lambda count: np.ceil(count / 4),
}
#: What makes a tendon worth most: to sagging, to hogging, and to shear of each sign.
_WORTH: tuple[Callable[[Cable, float], Any], ...] = (
    lambda cable, depth: cable.depth,
    lambda cable, depth: depth - cable.depth,
    lambda cable, depth: 1 + 10 * cable.angle,
    lambda cable, depth: 1 - 10 * cable.angle,
)


@dataclass(frozen=True)
class TrafficFreeCheck:
    """A check that takes no traffic, at its worst place. `explain` writes its working and gives the resistance."""

    title: str
    clause: str
    x: float
    effect: float
    resistance: float
    unit: str
    explain: Callable[[Sheet], Term]

    @property
    def usage(self) -> float:
        return self.effect / max(self.resistance, 1e-6)


def _without(
    cables: list[Cable], depth: float, number: Callable[[Any], Any], worth: Callable[[Cable, float], Any]
) -> list[Cable]:
    """Whole tendons fail, those worth most first. Corrosion has its own loss besides."""
    sizes = np.array([each.given.area_mm2 / (each.given.count or 1) for each in cables])[:, None]
    counts = np.array([each.area for each in cables]) / sizes
    present = {each.given.name: (each.given.count or 1) * (each.stress > 0) for each in cables}
    # A bonded tendon gains stress as the section bends, so it is worth more than one that is not.
    merit = sizes * np.array([(e.steel.strength if e.bonded else e.stress) * worth(e, depth) for e in cables])
    order = np.argsort(-merit, axis=0, kind="stable")
    ranked = np.take_along_axis(counts, order, axis=0)
    taken = np.clip(number(sum(present.values())) - (np.cumsum(ranked, axis=0) - ranked), 0, ranked)
    np.put_along_axis(counts, order, ranked - taken, axis=0)
    return [replace(each, area=area) for each, area in zip(cables, counts * sizes, strict=True)]


class _Scenario:
    def __init__(self, owner: Prestressed, case: str, worth: Callable[[Cable, float], Any]) -> None:
        self.owner, self.prestress, self.case, self.worth = owner, owner.prestress, case, worth
        self.factor = owner.member.condition_factor

    def cables(self, zone: Zone, x: Floats) -> list[Cable]:
        cables = self.prestress.cables(zone, x)
        return cables and _without(cables, zone.builder.profile.depth, CASES[self.case], self.worth)

    @functools.cached_property
    def permanent(self) -> Permanent:
        """The secondary effects may be those of the tendons that are left, or those of them all."""
        found = copy.copy(self.owner.permanent)
        assert found
        found.locked = [*found.locked, *self.prestress.locked(found.loading, self.cables)]
        return found

    def _state(self, sheet: Sheet, x: float, face: Face, *, links: bool = True) -> Any:
        sheet.remark(
            "8.1",
            "Tendons that have failed",
            f"Here {self.case} fail: those that are worth most to this check.",
        )
        cables = self.cables(self.owner.member.zones.at(x), np.array([x]))
        return self.prestress.sections.state_at(sheet, x, face, cables, links=links)

    def _found(
        self, what: str, x: float, effect: float, unit: str, explain: Callable[[Sheet], Term]
    ) -> TrafficFreeCheck:
        resistance = self.factor * float(explain(SILENT)) / (1e6 if unit == "kNm" else 1e3)
        return TrafficFreeCheck(f"{what}, with {self.case} lost", "8.1", x, effect, resistance, unit, explain)

    def _bending(self, x: float, face: Face, effect: float) -> TrafficFreeCheck:
        def explain(sheet: Sheet) -> Term:
            return moment_resistance(
                sheet, self._state(sheet, x, face, links=False).section, "strain_compatibility"
            )

        return self._found(f"{face.capitalize()} moment", x, effect, "kNm", explain)

    def _shear(self, x: float, face: Face, sign: int, moment: float, effect: float) -> TrafficFreeCheck:
        def explain(sheet: Sheet) -> Term:
            basis = shear.shear_basis(sheet, self._state(sheet, x, face))
            return shear.resistance_under(
                sheet, basis, sign, moment * 1e6 / self.factor, effect * 1e3 / self.factor
            )

        return self._found("Shear", x, effect, "kN", explain)

    def _joints(self) -> Iterator[TrafficFreeCheck]:
        for joint in self.prestress.given.joints:

            def explain(sheet: Sheet, joint: Any = joint) -> Term:
                return joint_resistance(sheet, self._state(sheet, joint.at_m, "sagging", links=False), joint)

            effect = float(self.permanent.worst(joint.at_m + np.array([-1e-5, 1e-5]))[:, 1].max())
            yield self._found("Shear at a joint", joint.at_m, effect, "kN", explain)

    def checks(self, x: Floats) -> Iterator[TrafficFreeCheck]:
        effects = self.permanent.worst(x)
        for zone, rows in self.owner.zones(x):
            at, cables = x[rows], self.cables(zone, x[rows])
            for side, face in enumerate(self.owner.faces):
                moment, sections = (
                    effects[side, 0, rows],
                    self.prestress.sections.built(zone, at, face, cables),
                )
                strength = np.array(moment_resistances(sections, "strain_compatibility")) / 1e6
                # Beside a support, a moment that is next to nothing says little.
                row = int(
                    np.argmax((moment - 1e-4 * np.abs(effects[:, 0]).max()) / np.maximum(strength, 1e-6))
                )
                yield self._bending(float(at[row]), face, float(moment[row]))
                basis = shear.shear_basis(SILENT, self.prestress.sections.states(zone, at, face, cables))
                ways = Ways(basis, strength, 1)
                for way, sign in enumerate(SIGNS):
                    load = np.array([moment, effects[way, 1, rows]]) / self.factor
                    usages = [each.usage(*load) for each in ways.of(sign).values()]
                    if np.max(usages) > 0:
                        row = int(np.max(usages, axis=0).argmax())
                        yield self._shear(
                            float(at[row]), face, sign, float(moment[row]), float(effects[way, 1, rows[row]])
                        )
        yield from self._joints()


def lost_tendon_checks(owner: Prestressed) -> list[TrafficFreeCheck]:
    """The worst bending and the worst shear in each of the two cases."""
    prestress = owner.prestress
    if not any(map(prestress.unbonded, prestress.runs)):
        return []
    x = stations_between(owner.member.layout, owner.rules.pieces(prestress.edges)).x
    x = np.unique([*x, *((x[1:] + x[:-1]) / 2)[np.diff(x) > 0.01]])
    found = []
    for case in CASES:
        scenarios = {
            b"".join(
                cable.area.tobytes() for zone, rows in owner.zones(x) for cable in each.cables(zone, x[rows])
            ): each
            for each in (_Scenario(owner, case, worth) for worth in _WORTH)
        }
        checks = [check for each in scenarios.values() for check in each.checks(x) if check.effect > 0]
        for unit in ("kNm", "kN"):
            found += sorted((each for each in checks if each.unit == unit), key=lambda each: -each.usage)[:1]
    return found
