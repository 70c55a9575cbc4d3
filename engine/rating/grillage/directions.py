"""A slab's moments in every direction, with twisting moments and skew bars (6.1 to 6.2.2).

Between two directions n₁ and n₂, no direction fails unless the mixed moment n₁·M·n₂ exceeds the mixed
resistance, or that of a neighbouring range does. So a few mixed checks bound all directions, and the ranges
that could govern are halved until they are single directions.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.bridge.sections import Face
from engine.cs455.moment import moment_resistance
from engine.cs455.slabs import moment_in_direction, resistance_in_direction
from engine.mechanics.grillage.effects import Effect, combined
from engine.mechanics.grillage.grid import MOMENT_AT_START, TORQUE
from engine.mechanics.grillage.means import Window
from engine.rating.grillage.check import Check, Failure, Words
from engine.rating.grillage.members import Member
from engine.rating.grillage.mesh import Mesh
from engine.rating.sections import FACES
from engine.record import SILENT, Calculation, Sheet, Term

_RANGES = 6
#: A range narrower than this, in degrees, is checked at its middle.
_NARROWEST = 2
#: The resistance is the least within this of the place, in m, so the weaker side of a step.
_BESIDE = 3e-3


def moment_field(mesh: Mesh, along: float, window: Window) -> tuple[Effect, Effect, Effect]:
    """M_x, M_y and M_xy for each metre, with the signs of Equation 6.2.1, as means about a place."""
    means, sides = mesh.means, [side for side, end in ((-1, 0), (1, mesh.grid.length)) if along != end]
    m_1 = combined((means.moment(window, along, side), 1 / len(sides)) for side in sides)
    t_1 = means.torque(along, window)
    m_2, t_2 = (means.across_the_deck(along, window.centre, each) for each in (MOMENT_AT_START, TORQUE))
    s, c = math.sin(math.radians(mesh.deck.skew_deg)), mesh.cos_skew
    return (
        combined([(m_1, 1), (m_2, s * s), (t_2, -s * c)]),
        combined([(m_2, c * c), (t_2, s * c)]),
        combined([(t_1, -0.5), (m_2, -s * c), (t_2, (c * c - s * s) / 2)]),
    )


@dataclass(frozen=True)
class _Bars:
    member: Member
    #: Where, beside the place, the resistance is least.
    along: float
    #: In kNm/m.
    resistance: float
    angle: float


def _weakest(members: list[Member], bay: list[float], face: Face, angle: float) -> _Bars:
    def least(member: Member) -> _Bars:
        value, along = member.weakest(bay[0], bay[1], lambda x: member.moment(x, face) / member.width(x))
        return _Bars(member, along, value, angle)

    return min(map(least, members), key=lambda each: each.resistance)


class _Face:
    """One face of the slab at one place. A range is given in angles φ at which the resistance is even."""

    def __init__(
        self, mesh: Mesh, along: float, window: Window, face: Face, field: tuple[Effect, Effect, Effect]
    ) -> None:
        self.mesh, self.along, self.window, self.face, self.field = mesh, along, window, face, field
        line = window.member
        self.sign, members = 1 if face == "sagging" else -1, mesh.members
        bay = [max(along - _BESIDE, 0), min(along + _BESIDE, mesh.grid.length)]
        square = mesh.deck.transverse.bars_run == "square_to_edges"
        self.bars = (
            _weakest([members.longitudinal[line]], bay, face, 0),
            _weakest(
                members.panels[max(line - 1, 0) : line + 1],
                bay,
                face,
                90 if square else 90 - mesh.deck.skew_deg,
            ),
        )
        ways = np.array([(math.cos(a), math.sin(a)) for a in np.radians([each.angle for each in self.bars])])
        self.tensor = ways.T * [each.resistance for each in self.bars] @ ways
        values, axes = np.linalg.eigh(self.tensor)
        self._stretch = axes / np.sqrt(values.clip(0) + 0.02 * values[1] + 1e-9) @ axes.T

    def _direction(self, phi: float) -> tuple[float, float]:
        x, y = (self._stretch @ (math.cos(math.radians(phi)), math.sin(math.radians(phi)))).tolist()
        return x / math.hypot(x, y), y / math.hypot(x, y)

    def check(self, start: float, end: float) -> DirectionCheck:
        mesh, line, exact = self.mesh, self.window.member, end - start < _NARROWEST
        (a, b), (c, d) = (
            self._direction(each) for each in ([(start + end) / 2] * 2 if exact else (start, end))
        )
        theta = math.degrees(math.atan2(b, a)) % 180
        layers = [(Term("M", each.resistance), Term("alpha", each.angle)) for each in self.bars]
        mixed = float(np.array([a, b]) @ self.tensor @ [c, d])
        bars = sorted({mesh.grid.bar_at(self.along, side)[0] for side in (-1, 1)})
        return DirectionCheck(
            action=combined(
                zip(self.field, (self.sign * w for w in (a * c, b * d, -a * d - b * c)), strict=True)
            ),
            resistance=float(resistance_in_direction(SILENT, layers, Term("theta", theta)))
            if exact
            else mixed,
            effect="moment",
            member=mesh.deck.member_name(line + 1),
            across=mesh.across(self.window),
            segments=tuple(mesh.segment_along(line, bar) for bar in bars),
            family=self,
            sources=tuple(each.member for each in self.bars),
            line=line,
            bound=not exact,
            owner=self,
            angles=(start, end),
            theta=theta,
        )


@dataclass(eq=False, kw_only=True)
class DirectionCheck(Check):
    owner: _Face
    angles: tuple[float, float]
    theta: float

    @property
    def of_secondary_steel(self) -> bool:
        hogging = self.owner.face == "hogging" and len(self.owner.mesh.deck.spans_m) == 1
        return hogging or abs(self.theta - 90) < 45

    def finer(self) -> list[Check]:
        start, end = self.angles
        return [self.owner.check(start, (start + end) / 2), self.owner.check((start + end) / 2, end)]

    def words(self) -> Words:
        face, bars = self.owner.face, self.owner.bars[0]
        return Words(
            f"{face.capitalize()} moment at {round(self.theta) % 180}° to the span, with twisting",
            "6.2",
            bars.member.builder(bars.along).name,
            f"{self.member}, {self.along:.2f} m from the left end",
            "kNm/m",
            f"{face} moment M_n",
        )

    def resistance_working(self, failure: Failure) -> Calculation:
        sheet, face, layers = Sheet(), self.owner.face, []
        for number, (way, bars) in enumerate(zip(("along", "across"), self.owner.bars, strict=True), 1):
            deck, name = bars.member.deck, bars.member.builder(bars.along).name
            note = f"Section {name}."
            sheet.remark("6.2.2", f"Bars {way} the deck", note)
            moment = moment_resistance(
                sheet, deck.section(bars.along, face, sheet, links=False), deck.given.moment_method
            )
            each_metre = (
                Term("F_c", deck.given.condition_factor)
                * moment
                / Term("b", bars.member.width(bars.along) * 1e3)
                / 1000
            )
            title = f"Resistance of each metre, from the bars {way} the deck"
            layers.append(
                (
                    sheet.step("6.2.2", title, f"M_u{number}", each_metre, "kNm/m"),
                    Term(f"alpha_{number}", bars.angle),
                )
            )
        theta = sheet.given("6.2", "Worst direction, from the x axis", "theta", self.theta, "°")
        resistance_in_direction(sheet, layers, theta)
        return sheet.calculation(f"{face.capitalize()} moment resistance of the slab at {self.along:.2f} m")

    def break_down(self, sheet: Sheet, traffic: Callable[[Effect], float]) -> None:
        names = (
            ("M_x", "moment along the deck"),
            ("M_y", "moment across the deck"),
            ("M_xy", "twisting moment"),
        )
        m_x, m_y, m_xy = (
            sheet.given("6.2.1", f"Traffic's {title}", symbol, self.owner.sign * traffic(effect), "kNm/m")
            for (symbol, title), effect in zip(names, self.owner.field, strict=True)
        )
        moment_in_direction(sheet, m_x, m_y, m_xy, Term("theta", self.theta))


def _places(mesh: Mesh, nodes: list[int], line: int) -> Iterator[float]:
    """The nodes, and wherever within their bays the bars along or across the deck change."""
    members = [mesh.members.longitudinal[line], *mesh.members.panels[max(line - 1, 0) : line + 1]]
    steps = sorted({round(x, 6) for member in members for x in member.limits.shear.edges})
    for node in nodes:
        along, (start, end) = float(mesh.along[node]), mesh.bays[node].tolist()
        yield along
        yield from (x for x in steps if start <= x < end and abs(x - along) > _BESIDE / 2)


def direction_checks(mesh: Mesh, nodes: list[int]) -> Iterator[Check]:
    step = 180 / _RANGES
    for window in itertools.chain(*mesh.means.windows):
        for along in _places(mesh, nodes, window.member):
            field = moment_field(mesh, along, window)
            for face in FACES:
                owner = _Face(mesh, along, window, face, field)
                yield from (owner.check((i - 0.5) * step, (i + 0.5) * step) for i in range(_RANGES))
