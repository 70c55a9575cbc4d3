"""A strut-and-tie model in a plane (CS 455 5.11 to 5.16), and a corbel, from which one is made.

x runs to the right and y upward.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge import outline as plane
from engine.bridge.base import Depth, Diameter, Name, Part, Size
from engine.bridge.elements.base import ElementBase, ElementLoads, Offset
from engine.bridge.sections import Bend, Links

Face = Annotated[float, Field(ge=1, le=10_000)]
HorizontalRatio = Annotated[float, Field(ge=-2, le=2)]


class TrussNode(Part):
    name: Name = Field(title="Name")
    x_mm: Offset = Field(title="x")
    y_mm: Offset = Field(title="y, upward")
    support: Literal["free", "vertical", "horizontal", "pinned"] = Field("free", title="Support")
    bearing_mm: Face | None = Field(None, title="Length of its level bearing face")
    side_bearing_mm: Face | None = Field(None, title="Height of its upright bearing face")
    bearing_breadth_mm: Face | None = Field(None, title="Breadth, if less than the thickness")


class Strut(Part):
    start_node: Name = Field(title="From")
    end_node: Name = Field(title="To")
    width_mm: Face = Field(title="Width")
    cracked: bool = Field(True, title="It is cracked, or has tension across it")


class TieEnd(Part):
    held_by: Literal["bond", "running_on", "fixing"] = Field(
        title="Held by", description="A fixing is a plate, a weld, or a link's bend round another bar."
    )
    length_mm: float | None = Field(
        None, ge=0, le=10_000, title="Straight length", description="From where the bars enter the node."
    )
    bend: Bend | None = Field(None, title="Hook or bend")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.held_by == "bond") != (self.length_mm is not None) or (self.bend and self.held_by != "bond"):
            raise ValueError("bond needs length_mm, and no other end takes length_mm or bend")
        return self


def check_spacing(diameter: float, spacing: float | None) -> None:
    if spacing and spacing < diameter:
        raise ValueError(f"bars of {diameter:g} mm overlap at a spacing of {spacing:g} mm")


class TrussBars(Part):
    steel: Name = Field(title="Steel")
    diameter_mm: Diameter = Field(title="Diameter")
    count: int = Field(ge=1, le=200, title="Number of bars")
    cover_mm: float | None = Field(
        None,
        ge=-75,
        le=500,
        title="Least cover",
        description="For bond. Negative where the bars stand proud.",
    )
    spacing_mm: float | None = Field(None, ge=10, le=2_000, title="Least spacing", description="For bond.")
    in_links: bool = Field(False, title="Links enclose the bars")
    section_loss_pct: float = Field(0, ge=0, le=100, title="Section loss")
    corrosion_cracks: bool = Field(False, title="Corrosion has cracked the cover")
    start: TieEnd = Field(title="Anchorage at the start")
    end: TieEnd = Field(title="Anchorage at the end")

    @model_validator(mode="after")
    def _bond_is_described(self) -> Self:
        bonded = "bond" in (self.start.held_by, self.end.held_by)
        if bonded and (self.cover_mm is None or (self.count > 1 and self.spacing_mm is None)):
            raise ValueError("an end that is held by bond needs cover_mm, and spacing_mm for several bars")
        check_spacing(self.diameter_mm, self.spacing_mm)
        return self


class Tie(TrussBars):
    start_node: Name = Field(title="From")
    end_node: Name = Field(title="To")
    width_mm: Face = Field(title="Width", description="Of the band of concrete that holds the bars (5.12.2).")


class NodeLoad(Part):
    nodes: tuple[Name, ...] = Field(
        min_length=1, max_length=20, title="Nodes", description="Each takes it all."
    )
    horizontal_ratio: HorizontalRatio = Field(
        0, title="Horizontal force, as a part of N", description="Positive to the right."
    )
    loads: ElementLoads = Field(title="Loads", description="N acts downward, and Vx to the right.")


class _Region(ElementBase):
    concrete: Name = Field(title="Concrete")
    thickness_mm: Size = Field(title="Thickness")
    links: Links = Field(title="Shear reinforcement", description="CS 455 5.11 needs it to be effective.")
    links_loss_pct: float = Field(0, ge=0, le=100, title="Section loss of the shear reinforcement")


class StrutAndTie(_Region):
    type: Literal["strut_and_tie"]
    outline_mm: tuple[tuple[Offset, Offset], ...] = Field(
        min_length=3,
        max_length=40,
        title="Outline",
        description="The corners of the sound concrete: x, then y.",
    )
    nodes: tuple[TrussNode, ...] = Field(min_length=2, max_length=30, title="Nodes")
    struts: tuple[Strut, ...] = Field(min_length=1, max_length=40, title="Struts")
    ties: tuple[Tie, ...] = Field((), max_length=30, title="Ties")
    forces: tuple[NodeLoad, ...] = Field(min_length=1, max_length=8, title="Loads on nodes")

    @model_validator(mode="after")
    def _is_simple(self) -> Self:
        if len(ring := self.outline()) < 3 or plane.crosses_itself(ring):
            raise ValueError("outline_mm crosses or touches itself")
        return self

    def outline(self) -> plane.Ring:
        return tuple(a for a, b in plane.edges(self.outline_mm) if a != b)


class Corbel(_Region):
    """Its tie starts under the bearing, and ends in the supporting member."""

    type: Literal["corbel"]
    projection_mm: Size = Field(title="Projection from the face")
    depth_mm: Depth = Field(title="Depth at the face")
    tip_depth_mm: Depth = Field(title="Depth at the tip")
    support_depth_mm: Depth = Field(title="Depth of the supporting member", description="Behind the face.")
    load_distance_mm: Size = Field(title="From the face to the load")
    bearing_mm: Size = Field(title="Length of the bearing")
    bearing_breadth_mm: Size = Field(title="Breadth of the bearing")
    tie_depth_mm: Size = Field(title="Depth of the tie from the top")
    tie: TrussBars = Field(title="Tie", description="It starts under the bearing, and ends in the support.")
    horizontal_ratio: float = Field(
        ge=0, le=2, title="Outward force, as a part of N", description="Such as the bearing's friction."
    )
    loads: ElementLoads = Field(title="Loads", description="N alone.")

    @model_validator(mode="after")
    def _is_a_corbel(self) -> Self:
        reach, d = self.load_distance_mm + self.bearing_mm / 2, self.depth_mm - self.tie_depth_mm
        if reach > self.projection_mm or self.bearing_mm / 2 > self.load_distance_mm:
            raise ValueError("the bearing must lie between the face and the tip")
        if not 2 * self.tie_depth_mm <= self.tip_depth_mm <= self.depth_mm:
            raise ValueError("expected tip_depth_mm from twice tie_depth_mm up to depth_mm")
        if self.load_distance_mm > d:
            raise ValueError(
                f"in a corbel, as CS 455 defines it, load_distance_mm is at most the effective depth, {d:g} mm; "
                "draw a model instead"
            )
        if (
            self.depth_mm - (self.depth_mm - self.tip_depth_mm) * reach / self.projection_mm
            < self.depth_mm / 2
        ):
            raise ValueError(
                "a corbel, as CS 455 defines it, has at least half of depth_mm at the bearing's outer edge; "
                "draw a model instead"
            )
        return self
