"""A plane frame: a box of one or more cells, a portal or an arch, rated as a strip as wide as its roof's section.

Dimensions are between centre lines. X runs right and Y up, from the foot of the left wall. In each section, depths
run from the outer face, which in an inner wall is the left one.
"""

import itertools
import math
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from engine.bridge.base import Name, Part, one_of
from engine.bridge.cover import Cover
from engine.bridge.deck import BarRun, ClearSpans, Hinges, PermanentLoad, Region, Span
from engine.bridge.grillage import Band, Footway
from engine.bridge.movements import Movements
from engine.bridge.sections import AnchorageForce

#: Model 1 alone is not enough for a longer one.
LONGEST_M = 50
Modulus = Annotated[float, Field(ge=1_000, le=10_000_000)]
Across = Annotated[float, Field(ge=-100, le=200)]
Level = Annotated[float, Field(ge=0, le=40)]


class Haunch(Part):
    section: Name = Field(title="Section at the joint")
    length_m: float | None = Field(
        None, ge=0.1, le=50, title="Length", description="From the joint's centre. Else as long as it can be."
    )
    curve: Literal["straight", "parabolic"] = Field("straight", title="Shape")


class FrameMember(Part):
    """Positions run from its left end or its foot; on an arch, along the centre line."""

    section: Name | None = Field(None, title="Section")
    haunch: Haunch | None = Field(
        None,
        title="Haunches",
        description="At each joint, and at an arch's springings; not at a portal's feet.",
    )
    regions: tuple[Region, ...] = Field((), max_length=60, title="Or its sections, if they differ along it")
    detailing: tuple[BarRun, ...] = Field((), max_length=60, title="Bar ends and laps")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "section", "regions")
        if self.haunch and self.regions:
            raise ValueError("haunch goes with section; among regions, use to_section")
        return self

    def stretches(self, joints: list[float], *, from_the_start: bool) -> tuple[Region, ...]:
        if not self.section:
            return tuple(sorted(self.regions, key=lambda each: each.from_m))
        if not (haunch := self.haunch):
            return (Region(from_m=0, to_m=joints[-1], section=self.section),)
        found = []
        for start, end in itertools.pairwise(joints):
            size = min(haunch.length_m or math.inf, (end - start) / (1 + from_the_start))
            cuts = [round(x, 9) for x in (start, start + size * from_the_start, end - size, end)]
            ends = (haunch.section, self.section), (self.section, None), (self.section, haunch.section)
            found += [
                Region(
                    from_m=a,
                    to_m=b,
                    section=first,
                    to_section=last,
                    curve=haunch.curve if last else "straight",
                )
                for (a, b), (first, last) in zip(itertools.pairwise(cuts), ends, strict=True)
                if b > a
            ]
        return tuple(found)


class LinearPressure(Part):
    """The pressure under the base varies in a straight line, and balances the loads."""

    type: Literal["linear_pressure"]


class Springs(Part):
    type: Literal["springs"]
    modulus_kn_m3: Modulus = Field(title="Modulus of subgrade reaction")
    other_modulus_kn_m3: Modulus | None = Field(None, title="Another modulus to try")


class Feet(Part):
    type: Literal["pinned", "fixed"] = Field(title="Restraint")
    anchorage_force_kn: AnchorageForce | None = Field(
        None, title="Anchorage force", description="F_ub of the inner bars at a pinned foot (5.6)."
    )


class Corners(Part):
    """Other bars run straight, to the far side of the joint, unless a member's detailing describes them."""

    bars: tuple[Name, ...] = Field(min_length=1, max_length=20, title="Bars that turn the outer corners")
    internal_radius_mm: float = Field(ge=5, le=1_000, title="Internal radius of the bend")
    extension_mm: float = Field(ge=0, le=3_000, title="Straight length beyond the bend")


class Water(Part):
    """Each level is above the walls' feet, and the water is present or absent."""

    outside_m: Level = Field(0, title="Highest ground water")
    inside_m: Level = Field(0, title="Highest water inside")
    unit_weight_kn_m3: float = Field(ge=9, le=12, title="Unit weight")
    gamma_fl: float = Field(ge=1, le=3, title="γfL")


Role = Literal["roof", "arch", "base", "left wall", "right wall", "inner wall"]


class Placed(NamedTuple):
    """One member of the frame."""

    name: str
    role: Role
    #: Where the file describes it.
    key: str
    given: FrameMember
    #: Along it, from end to end.
    joints: list[float]
    regions: tuple[Region, ...]
    #: The X of a wall.
    x: float = 0

    @property
    def length_m(self) -> float:
        return self.joints[-1]

    @property
    def upright(self) -> bool:
        return self.role in ("left wall", "right wall", "inner wall")

    @property
    def outward(self) -> int:
        """1 if its outer face is on the left, looking along it; else -1."""
        return -1 if self.role in ("base", "right wall") else 1

    def stretches(self) -> tuple[Region, ...]:
        return self.regions


#: What each form needs, and what it may have too.
_PARTS = {
    "box": (("roof", "walls", "base", "ground"), ("inner_walls", "corners", "water")),
    "portal": (("roof", "walls", "feet"), ("inner_walls", "corners", "water")),
    "arch": (("arch", "feet", "arch_shape"), ()),
}


class Frame(Part):
    analysis: Literal["frame"]
    form: Literal["box", "portal", "arch"] = Field(title="Form")
    spans_m: tuple[Span, ...] = Field(
        min_length=1, max_length=6, title="Spans", description="One for each cell, between centre lines."
    )
    height_m: float = Field(ge=0.5, le=30, title="Height or rise", description="Between centre lines.")
    clear_spans_m: ClearSpans = ()
    clear_height_m: float | None = Field(
        None,
        ge=0.3,
        le=30,
        title="Clear height",
        description="From the floor, or a portal's feet, to the soffit.",
    )
    roof: FrameMember | None = Field(None, title="Roof")
    walls: FrameMember | None = Field(None, title="Walls")
    inner_walls: FrameMember | None = Field(None, title="Inner walls, if they differ")
    base: FrameMember | None = Field(None, title="Base")
    arch: FrameMember | None = Field(None, title="Arch")
    arch_shape: Literal["parabolic", "circular"] | None = Field(None, title="Shape of the arch")
    ground: Annotated[LinearPressure | Springs, Field(discriminator="type")] | None = Field(
        None, title="Ground under the base"
    )
    feet: Feet | None = Field(None, title="Feet or springings")
    hinges_m: Hinges = ()
    corners: Corners | None = Field(None, title="Bars at the corners")
    moments_at_centres: bool = Field(
        False, title="Check the moment at the centre of each joint", description="Else at its faces."
    )
    cover: Cover = Field(Cover(), title="Cover of surfacing and fill")
    backfill: bool = Field(True, title="Fill stands against the walls, or over the arch, up to the road")
    braced: bool = Field(
        False,
        title="The fill holds it against sway",
        description="Pressures on the two sides are then equal, and walls have their clear height in buckling.",
    )
    water: Water | None = Field(None, title="Water")
    carriageways: tuple[Band, ...] = Field((), max_length=2, title="Carriageways")
    footways: tuple[Footway, ...] = Field((), max_length=6, title="Footways and verges")
    headwalls_m: tuple[Across, Across] | None = Field(
        None,
        title="Headwalls, across the road",
        description="A wheel's load spreads no further. Else at the outer edges of the carriageways and footways.",
    )
    joints_m: tuple[Across, ...] = Field(
        (),
        max_length=100,
        title="Joints, across the road",
        description="A wheel's load does not spread past one.",
    )
    lane_share: float | None = Field(
        None,
        ge=0.05,
        le=1,
        title="Lane share",
        description="From a distribution analysis. Else it is derived.",
    )
    special_surcharge_kn_m2: float | None = Field(
        None, ge=0, le=100, title="Surcharge beside the walls under a special vehicle"
    )
    permanent_loads: tuple[PermanentLoad, ...] = Field(
        min_length=1,
        max_length=20,
        title="Permanent loads",
        description="On the roof or the arch, placed by X.",
    )
    movements: Movements = ()
    condition_factor: float = Field(
        1, ge=0.1, le=1, title="Condition factor", description="1.0 where deterioration is modelled (2.12.1)."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needed, allowed = _PARTS[self.form]
        if missing := [key for key in needed if getattr(self, key) is None]:
            raise ValueError(f"form: {self.form} needs {', '.join(missing)}")
        others = dict.fromkeys(key for each in _PARTS.values() for keys in each for key in keys)
        if spare := [key for key in others if key not in (*needed, *allowed) and getattr(self, key)]:
            raise ValueError(f"form: {self.form} takes no {', '.join(spare)}")
        if self.form == "arch" and len(self.spans_m) > 1:
            raise ValueError("an arch has one span")
        if self.inner_walls and len(self.spans_m) == 1:
            raise ValueError("inner_walls needs more than one span")
        if self.arch_shape == "circular" and 2 * self.height_m > self.length():
            raise ValueError("a circular arch cannot rise by more than half its span")
        if self.length() > LONGEST_M:
            raise ValueError(f"the spans add up to {self.length():g} m; the limit is {LONGEST_M} m")
        if self.braced and not self.backfill:
            raise ValueError("braced needs backfill")
        return self

    @property
    def moment_method(self) -> Literal["strain_compatibility"]:
        return "strain_compatibility"

    @property
    def shear_method(self) -> Literal["additive"]:
        return "additive"

    def supports(self) -> list[float]:
        """The X of each wall or springing."""
        return [round(x, 9) for x in itertools.accumulate(self.spans_m, initial=0.0)]

    def length(self) -> float:
        return self.supports()[-1]

    def width(self) -> tuple[float, float]:
        """Across the road, from one headwall to the other."""
        bands = (*self.carriageways, *self.footways)
        return self.headwalls_m or (min(each.from_m for each in bands), max(each.to_m for each in bands))

    def arch_line(self) -> np.typing.NDArray[np.float64]:
        """Close points on an arch's centre line: the distance along it, X and Y."""
        span, rise, share = self.length(), self.height_m, np.linspace(-1, 1, 2001)
        x, y = span / 2 * (1 + share), rise * (1 - share**2)
        if self.arch_shape == "circular":
            radius = span**2 / (8 * rise) + rise / 2
            angles = share * math.atan2(span / 2, radius - rise)
            x, y = span / 2 + radius * np.sin(angles), rise - radius * (1 - np.cos(angles))
        along = np.append(0, np.hypot(np.diff(x), np.diff(y)).cumsum())
        return np.array([along * round(along[-1], 3) / along[-1], x, y])

    @property
    def members(self) -> list[Placed]:
        """In the order in which a record of deterioration numbers them, from 1."""
        supports, height = self.supports(), [0, self.height_m]

        def placed(name: str, role: Role, key: str, joints: list[float], x: float = 0) -> Placed:
            given = getattr(self, key)
            whole = self.form == "box" or role in ("roof", "arch")
            return Placed(name, role, key, given, joints, given.stretches(joints, from_the_start=whole), x)

        if self.form == "arch":
            return [placed("Arch", "arch", "arch", [0, round(float(self.arch_line()[0, -1]), 3)])]
        inner = "inner_walls" if self.inner_walls else "walls"
        return [
            placed("Roof", "roof", "roof", supports),
            placed("Left wall", "left wall", "walls", height),
            placed("Right wall", "right wall", "walls", height, supports[-1]),
            *([placed("Base", "base", "base", supports)] if self.base else []),
            *(
                placed(f"Inner wall {n}", "inner wall", inner, height, x)
                for n, x in enumerate(supports[1:-1], 1)
            ),
        ]
