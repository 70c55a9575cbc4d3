"""A half joint, from whose dimensions and bars the strut-and-tie models of its nibs are made."""

from typing import Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Depth, Diameter, Name, Part, Size
from engine.bridge.elements.base import Deteriorating, ElementLoads, distinct
from engine.bridge.elements.strut_and_tie import TieEnd, check_spacing
from engine.bridge.sections import Links


class NibBars(Part):
    name: Name = Field(title="Name")
    steel: Name = Field(title="Steel")
    diameter_mm: Diameter = Field(title="Diameter")
    count: float = Field(
        ge=0.1, le=200, title="Number of bars or legs", description="Within the joint's breadth."
    )


class Hangers(NibBars):
    """Links beside the face, which pass round the bars at the top and the bottom (9.2)."""

    distance_mm: Size = Field(title="From the face to the centre of the group")


class AnchoredBars(NibBars):
    spacing_mm: float = Field(ge=10, le=2_000, title="Least spacing", description="For bond.")
    in_links: bool = Field(False, title="Links enclose the bars")
    end: TieEnd = Field(title="Anchorage at the joint")

    @model_validator(mode="after")
    def _anchored(self) -> Self:
        if self.end.held_by == "running_on":
            raise ValueError("the bars end at the joint, so expected end to be held by bond or a fixing")
        check_spacing(self.diameter_mm, self.spacing_mm)
        return self


class HorizontalNibBars(AnchoredBars):
    """Straight bars, or the legs of U-bars that lie next to the bearing."""

    depth_mm: Size = Field(title="From the bearing's face to their centre")
    length_mm: Size = Field(title="Length past the face, into the member")


class DiagonalBars(AnchoredBars):
    """They pass the re-entrant corner, from under the bearing to the main bars."""

    angle_deg: float = Field(ge=26, le=64, title="Angle to the horizontal")
    distance_mm: Size = Field(title="From the re-entrant corner, square to the bars")
    far_end: TieEnd = Field(title="Anchorage where they meet the main bars")


class MainBars(AnchoredBars):
    """The member's bars on the face away from the nib: the top ones behind a lower nib."""

    depth_mm: Size = Field(title="From that face to their centre")


class Nib(Part):
    depth_mm: Depth = Field(title="Depth of the nib")
    length_mm: Size = Field(title="Length of the nib")
    load_distance_mm: Size = Field(title="From the face to the bearing's centre")
    main: MainBars = Field(title="Main bars")
    horizontal: HorizontalNibBars | None = Field(None, title="Horizontal bars")
    hangers: Hangers | None = Field(None, title="Hangers")
    diagonal: DiagonalBars | None = Field(None, title="Diagonal bars")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not (self.diagonal or (self.horizontal and self.hangers)):
            raise ValueError("a nib needs horizontal bars with hangers, or diagonal bars, or all three")
        if self.horizontal and 2 * self.horizontal.depth_mm > self.depth_mm:
            raise ValueError(
                "expected the horizontal bars in the half of the nib that is next to the bearing"
            )
        distinct(*self.bars())
        return self

    def bars(self) -> list[NibBars]:
        return [each for each in (self.horizontal, self.hangers, self.diagonal, self.main) if each]


class HalfJoint(Deteriorating):
    """The lower nib carries the bearing, and the upper nib sits on it."""

    type: Literal["half_joint"]
    concrete: Name = Field(title="Concrete")
    thickness_mm: Size = Field(title="Breadth", description="Of the beam, or of the strip of slab.")
    depth_mm: Depth = Field(title="Full depth beside the joint")
    cover_mm: float = Field(ge=5, le=200, title="Least cover")
    bearing_mm: Size = Field(title="Length of the bearing")
    bearing_breadth_mm: Size = Field(title="Breadth of the bearing")
    horizontal_ratio: float = Field(
        ge=0, le=2, title="Force that opens the joint, as a part of N", description="Such as friction."
    )
    links: Links = Field(
        title="Shear reinforcement beside the joint", description="CS 455 5.11 needs it to be effective."
    )
    lower: Nib | None = Field(None, title="Lower nib")
    upper: Nib | None = Field(None, title="Upper nib")
    loads: ElementLoads = Field(title="Loads", description="N alone, such as the reaction at a hinge.")

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if not self.nibs():
            raise ValueError("expected lower, upper or both")
        if (depth := sum(each.depth_mm for each in self.nibs().values())) > self.depth_mm:
            raise ValueError(f"the nibs are {depth:g} mm deep in all, which is more than depth_mm")
        for key, nib in self.nibs().items():
            if not self.bearing_mm / 2 <= nib.load_distance_mm <= nib.length_mm - self.bearing_mm / 2:
                raise ValueError(f"the bearing must lie between the face and the tip of the {key} nib")
            if nib.depth_mm + 2 * nib.main.depth_mm > self.depth_mm:
                raise ValueError(f"the {key} nib leaves no room in depth_mm for the main bars")
            distinct(*nib.bars(), self.links)
        if self.lower and self.upper:
            room = self.lower.load_distance_mm + self.upper.load_distance_mm
            if max(self.lower.length_mm, self.upper.length_mm) > room:
                raise ValueError(
                    f"the two load distances put the faces {room:g} mm apart, and a nib is longer"
                )
        sizes = {(each.name, each.diameter_mm) for nib in self.nibs().values() for each in nib.bars()}
        if len(sizes) > len(dict(sizes)):
            raise ValueError("bars of different sizes in the two nibs need different names")
        return self

    def nibs(self) -> dict[str, Nib]:
        return {key: nib for key, nib in (("lower", self.lower), ("upper", self.upper)) if nib}
