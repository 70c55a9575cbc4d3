"""A slab's moments in every direction, with twisting moments and skew bars (6.1 to 6.2.2).

Its actions are M_x, M_y and M_xy. Between two directions n₁ and n₂, no direction fails unless the mixed moment
n₁·M·n₂ exceeds the mixed resistance, or that of a neighbouring range does. So a few mixed limits bound all
directions, and the ranges that could govern are halved until they are single directions.
"""

from __future__ import annotations

import bisect
import functools
import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.bridge.sections import Face
from engine.checks.check import Check, Quantity, Words, Working
from engine.cs455.moment import moment_resistance
from engine.cs455.slabs import moment_in_direction, resistance_in_direction
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LIMIT
from engine.members.member import Member
from engine.record import SILENT, Sheet, Term

#: The first ranges, in angles φ at which the resistance is even.
_RANGES = tuple((30.0 * i - 15, 30.0 * i + 15) for i in range(6))
#: A range narrower than this, in degrees, is checked at its middle.
_NARROWEST = 2
#: The resistance is the least within this of the place, in m, so the weaker side of a step.
_BESIDE = 3e-3


class Bars(NamedTuple):
    """The bars that run one way."""

    member: Member
    #: Where, beside the place, their resistance is least.
    x: float
    #: In kNm/m.
    resistance: float
    angle: float


def weakest_bars(members: Sequence[Member], along: float, face: Face, angle: float) -> Bars:
    def least(member: Member) -> Bars:
        ends = [0, *member.layout.hinges, member.length]
        part = bisect.bisect(member.layout.hinges, along)
        reach = max(along - _BESIDE, ends[part]), min(along + _BESIDE, ends[part + 1])
        value, x = member.weakest(*reach, lambda x: member.moment_resistance(x, face) / member.width(x))
        return Bars(member, x, value, angle)

    return min(map(least, members), key=lambda each: each.resistance)


@functools.lru_cache(1024)
def _limits(
    layers: tuple[tuple[float, float], ...], sign: int, ranges: tuple[tuple[float, float], ...]
) -> tuple[Floats, float]:
    """From each layer's resistance and angle: a limit for each range, and the direction of the last's start."""
    resistances, angles = np.array(layers).T
    ways = np.array([np.cos(np.radians(angles)), np.sin(np.radians(angles))])
    tensor = ways * resistances @ ways.T
    values, axes = np.linalg.eigh(tensor)
    stretch = axes / np.sqrt(values.clip(0) + 0.02 * values[1] + 1e-9) @ axes.T
    ends = np.tensordot(stretch, [np.cos(np.radians(ranges)), np.sin(np.radians(ranges))], 1)
    (a, c), (b, d) = (ends / np.hypot(*ends)).swapaxes(1, 2)
    limits = np.zeros((len(ranges), 2, LIMIT + 1))
    limits[:, 0, :3] = sign * np.array([a * c, b * d, -a * d - b * c]).T
    limits[:, 0, LIMIT] = (np.array([a, b]) * (tensor @ [c, d])).sum(axis=0)
    limits[:, 1, LIMIT] = -1
    theta = math.degrees(math.atan2(b[-1], a[-1])) % 180
    if ranges[0][0] == ranges[0][1]:
        terms = [(Term("M", resistance), Term("alpha", angle)) for resistance, angle in layers]
        limits[0, 0, LIMIT] = float(resistance_in_direction(SILENT, terms, Term("theta", theta)))
    return limits, theta


@dataclass(eq=False)
class DirectionCheck(Check):
    bars: tuple[Bars, ...]
    face: Face
    #: One range of no width is a single direction.
    ranges: tuple[tuple[float, float], ...] = _RANGES
    effect = "moment"

    def __post_init__(self) -> None:
        layers = tuple((each.resistance, each.angle) for each in self.bars)
        self.limits, self.theta = _limits(layers, 1 if self.face == "sagging" else -1, self.ranges)
        self.is_bound = self.ranges[0][0] < self.ranges[0][1]

    @property
    def sections(self) -> Sequence[tuple[Member, float]]:
        return [(each.member, each.x) for each in self.bars]

    def family(self, pair: int) -> Hashable:
        return self.face

    def finer(self, pair: int) -> Sequence[Check]:
        start, end = self.ranges[pair]
        middle = (start + end) / 2
        if middle - start >= _NARROWEST:
            return [replace(self, ranges=((start, middle), (middle, end)))]
        return [replace(self, ranges=((phi, phi),)) for phi in ((start + middle) / 2, (middle + end) / 2)]

    @property
    def words(self) -> Words:
        title = f"{self.face.capitalize()} moment at {round(self.theta) % 180}° to the span, with twisting"
        return Words(
            "moment",
            title,
            "6.2",
            quantity=Quantity(f"{self.face} moment M_n", "M", "kNm/m", self.face == "hogging"),
        )

    def break_down(self, sheet: Sheet, weights: Floats, traffic: Floats) -> None:
        names = (
            ("M_x", "moment along the deck"),
            ("M_y", "moment across the deck"),
            ("M_xy", "twisting moment"),
        )
        sign = 1 if self.face == "sagging" else -1
        m_x, m_y, m_xy = (
            sheet.given("6.2.1", f"Traffic's {title}", symbol, sign * value, "kNm/m")
            for (symbol, title), value in zip(names, traffic.tolist(), strict=False)
        )
        moment_in_direction(sheet, m_x, m_y, m_xy, Term("theta", self.theta))

    def working(self, actions: Floats, *, failed: bool) -> Working:
        sheet, layers = Sheet(), []
        for number, (member, x, _, angle) in enumerate(self.bars, 1):
            way = "along the deck" if not angle else f"at {angle:g}° to the span"
            sheet.remark("6.2.2", f"Bars {way}", f"Section {member.builder(x).name}.")
            moment = moment_resistance(
                sheet, member.section(x, self.face, sheet, links=False), member.moment_method
            )
            each_metre = member.moment_of_each_metre(x, moment)
            title = f"Resistance of each metre, from the bars {way}"
            layers.append(
                (
                    sheet.step("6.2.2", title, f"M_u{number}", each_metre, "kNm/m"),
                    Term(f"alpha_{number}", angle),
                )
            )
        theta = sheet.given("6.2", "Worst direction, from the x axis", "theta", self.theta, "°")
        resistance_in_direction(sheet, layers, theta)
        title = f"{self.face.capitalize()} moment resistance of the slab at {self.bars[0].x:.2f} m"
        return Working([sheet.calculation(title)])


def direction_check(
    strip: Member, panels: Sequence[Member], angle: float, along: float, face: Face
) -> DirectionCheck:
    """`panels` hold the bars across the deck on each side of the strip, which run at `angle` to it."""
    return DirectionCheck(
        (weakest_bars([strip], along, face, 0), weakest_bars(panels, along, face, angle)), face
    )
