"""Reinforced and prestressed columns, and reinforced walls (CS 455 7.1 to 7.17, 8.33)."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Depth, Diameter, Name, Part, one_of
from engine.bridge.elements.base import Deteriorating, ElementLoads, Offset, distinct
from engine.bridge.elements.retained import Retained
from engine.bridge.outline import Point
from engine.bridge.sections import MomentMethod

MAX_BARS = 400


class Buckling(Part):
    """In one plane: a case of Table 7.2, or an effective height from first principles (7.3)."""

    case: int | None = Field(
        None,
        ge=1,
        le=7,
        title="Case of Table 7.2",
        description="Top held in position: 1 both ends fixed, 2 top pinned, 3 both pinned. Top free to sway: "
        "4 to 7, by its bearing and its fixity. 7 is the longest.",
    )
    effective_height_m: float | None = Field(None, ge=0.1, le=300, title="Effective height")
    end_stiffness_knm_rad: float | None = Field(
        None, gt=0, le=1e12, title="Rotational stiffness of the fixed ends", description="The lesser (7.2.1)."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "case", "effective_height_m")
        if self.end_stiffness_knm_rad and self.case in (None, 3):
            raise ValueError("end_stiffness_knm_rad goes with a case that has a fixed end")
        return self


class _Placed(Part):
    """One bar, an evenly spaced row, or a ring. Positions are from the centre of the section."""

    name: Name = Field(title="Name")
    steel: Name = Field(title="Steel")
    count: int = Field(1, ge=1, le=200, title="Number")
    x_mm: Offset = Field(0, title="x of the first, or of the ring's centre")
    y_mm: Offset = Field(0, title="y of the first, or of the ring's centre")
    to_x_mm: Offset | None = Field(None, title="x of the last in a row")
    to_y_mm: Offset | None = Field(None, title="y of the last in a row")
    ring_diameter_mm: float | None = Field(None, ge=20, le=15_000, title="Diameter of a ring, to the centres")
    ring_start_deg: float = Field(0, ge=0, le=360, title="Angle of the ring's first, from x towards y")

    @model_validator(mode="after")
    def _placed(self) -> Self:
        row = self.last() != (self.x_mm, self.y_mm)
        if row and self.ring_diameter_mm:
            raise ValueError("give the end of a row or ring_diameter_mm, and not both")
        if (self.count > 1) != bool(row or self.ring_diameter_mm):
            raise ValueError("a count over 1 goes with to_x_mm, to_y_mm or ring_diameter_mm")
        return self

    def last(self) -> Point:
        x, y = self.to_x_mm, self.to_y_mm
        return self.x_mm if x is None else x, self.y_mm if y is None else y

    def points(self) -> list[Point]:
        x, y, count = self.x_mm, self.y_mm, self.count
        if self.ring_diameter_mm:
            radius = self.ring_diameter_mm / 2
            angles = (math.radians(self.ring_start_deg + 360 * i / count) for i in range(count))
            return [(x + radius * math.cos(each), y + radius * math.sin(each)) for each in angles]
        (to_x, to_y), gaps = self.last(), max(count - 1, 1)
        return [(x + (to_x - x) * i / gaps, y + (to_y - y) * i / gaps) for i in range(count)]


class _Lapped(Part):
    diameter_mm: Diameter = Field(title="Diameter")
    lap_mm: float | None = Field(
        None, ge=50, le=10_000, title="Shortest lap", description="Bond then limits their stress (9.4)."
    )
    close_laps: bool = Field(True, title="Laps are under 150 mm apart, or have low cover at a corner")


class ColumnBars(_Lapped, _Placed):
    restrained: bool = Field(
        False,
        title="Links pass round them as 7.6 requires",
        description="Round every corner and alternate bar, with none over 150 mm from one that is held. "
        "Else they count for nothing in compression.",
    )


class ColumnTendons(_Placed):
    """Bonded, and straight."""

    area_mm2: float = Field(ge=5, le=200_000, title="Area of each")
    prestress_mpa: float = Field(ge=100, le=2_000, title="Prestress after all losses")


class _Secondary(Part):
    name: Name = Field(title="Name")
    steel: Name = Field(title="Steel")
    diameter_mm: Diameter = Field(title="Diameter")
    spacing_mm: float = Field(ge=25, le=5_000, title="Vertical spacing")


class ColumnLinks(_Secondary):
    legs_x: int = Field(2, ge=2, le=100, title="Legs along x")
    legs_y: int = Field(2, ge=2, le=100, title="Legs along y")


class _Upright(Deteriorating):
    concrete: Name = Field(title="Concrete")
    height_m: float = Field(ge=0.1, le=100, title="Clear height")
    buckling_x: Buckling = Field(title="Buckling along the span")
    loads: ElementLoads = Field(title="Loads")
    loads_at: Literal["top", "section"] = Field(
        "top",
        title="The loads act at",
        description="From the top, the foot also takes the own weight and each shear times the height. At "
        "a section, or in an imported member, nothing is added.",
    )
    eccentricity_x_mm: float | None = Field(
        None,
        ge=0,
        le=1_000,
        title="Measured error of construction along x",
        description="Else that of 7.7.1.",
    )
    moment_method: MomentMethod = Field("strain_compatibility", title="Moment method")
    biaxial_method: Literal["interaction", "inclined_axis"] = Field(
        "interaction", title="Biaxial bending", description="By Equation 7.7.2a, or from the strains (7.4)."
    )
    equivalent_moment: bool = Field(
        False,
        title="Use the equivalent initial moment of 7.9.2",
        description="Both ends must be held in position, with no transverse load between them.",
    )

    @model_validator(mode="after")
    def _methods(self) -> Self:
        if (self.moment_method, self.biaxial_method) == ("formula", "inclined_axis"):
            raise ValueError("biaxial_method: inclined_axis needs moment_method: strain_compatibility")
        if self.equivalent_moment and (not self.from_top() or any((e.case or 1) > 3 for e in self.planes())):
            raise ValueError(
                "CS 455 7.9.2 needs loads at the top, and both ends held in position (cases 1 to 3)"
            )
        return self

    def takes_equivalent_moment(self) -> bool:
        """An effective height that reaches the clear height may be that of a column which sways."""
        return self.equivalent_moment and all(
            (each.effective_height_m or 0) < self.height_m for each in self.planes()
        )

    def from_top(self) -> bool:
        return self.loads_at == "top" and not self.loads.member

    def planes(self) -> tuple[Buckling, ...]:
        return (self.buckling_x,)


class Column(_Upright):
    """A column or a pier of constant section."""

    type: Literal["column"]
    outline: Literal["rectangle", "circle", "round_ended"] = Field("rectangle", title="Shape")
    size_x_mm: Depth = Field(title="Size along the span, or diameter")
    size_y_mm: Depth | None = Field(None, title="Size along the support", description="A circle has none.")
    buckling_y: Buckling = Field(title="Buckling along the support")
    bars: tuple[ColumnBars, ...] = Field((), max_length=24, title="Bars")
    links: ColumnLinks | None = Field(None, title="Links")
    tendons: tuple[ColumnTendons, ...] = Field((), max_length=12, title="Bonded tendons")
    as_reinforced: bool = Field(
        False,
        title="Leave the tendons out",
        description="Only if the mean prestress is under 2.5 MPa (8.33.1).",
    )
    eccentricity_y_mm: float | None = Field(
        None,
        ge=0,
        le=1_000,
        title="Measured error of construction along y",
        description="Else that of 7.7.1.",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.outline == "circle") == bool(self.size_y_mm):
            raise ValueError("a circle takes size_x_mm alone, and every other outline needs size_y_mm too")
        if not self.bars and (self.as_reinforced or not self.tendons):
            raise ValueError("a column needs bars or tendons; for plain concrete use type: plain_wall")
        if self.moment_method == "formula" and (self.outline != "rectangle" or self.tendons):
            raise ValueError("CS 455 7.4.1 is for rectangular reinforced columns; use strain_compatibility")
        if sum(each.count for each in (*self.bars, *self.tendons)) > MAX_BARS:
            raise ValueError(f"a column may have {MAX_BARS} bars and tendons in all")
        distinct(*self.bars, *self.tendons, self.links)
        return self

    def planes(self) -> tuple[Buckling, ...]:
        return self.buckling_x, self.buckling_y

    def sizes(self) -> tuple[float, float]:
        return self.size_x_mm, self.size_y_mm or self.size_x_mm


class _WallBarsName(Part):
    name: Name = Field(title="Name")
    steel: Name = Field(title="Steel")


class WallBars(_Lapped, _WallBarsName):
    """Vertical bars along the whole wall."""

    spacing_mm: float = Field(ge=20, le=2_000, title="Spacing")
    x_mm: Offset = Field(title="x of their centres", description="From the middle of the thickness.")


class HorizontalBars(_Secondary):
    """The secondary reinforcement on each face that has vertical bars (7.15.1)."""

    high_yield: bool = Field(False, title="High strength steel", description="Else mild steel.")


class WallLinks(_Secondary):
    horizontal_spacing_mm: float = Field(ge=25, le=5_000, title="Horizontal spacing")


class Wall(_Upright):
    """A reinforced wall. Its thickness lies along x, and its length along y."""

    type: Literal["wall"]
    thickness_mm: Depth = Field(title="Thickness")
    length_m: float = Field(ge=0.3, le=60, title="Length that carries the loads")
    bars: tuple[WallBars, ...] = Field(min_length=1, max_length=8, title="Vertical bars")
    horizontal: HorizontalBars | None = Field(None, title="Horizontal bars")
    links: WallLinks | None = Field(None, title="Links through the wall")
    retains: Retained | None = Field(None, title="Fill that it retains")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        distinct(*self.bars, self.horizontal, self.links)
        if self.retains and (self.equivalent_moment or not self.from_top()):
            raise ValueError("a wall that retains fill takes its loads at the top, with no equivalent_moment")
        return self

    def sizes(self) -> tuple[float, float]:
        return self.thickness_mm, self.length_m * 1e3
