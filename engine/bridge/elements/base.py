"""What every element shares: a name, what was found on it, and one way to state its loads.

An element's axes are x along the span and y along the support. Compression is positive. Mx compresses the
+y face and My the +x face, as do shears Vy and Vx that act above the section.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Name, Part, Position, Text, one_of
from engine.bridge.deterioration import Delamination, GeneralCorrosion, InternalDegradation, LocalCorrosion
from engine.bridge.grillage import MemberNumbers
from engine.bridge.imported import PERMANENT_KINDS, SPECIAL_KINDS
from engine.bridge.traffic import GivenCrowd, RatedLevel, check_crowd

TRAFFIC_KINDS = ("traffic", "lane_load", *SPECIAL_KINDS)
Offset = Annotated[float, Field(ge=-30_000, le=30_000)]
Force = Annotated[float, Field(ge=-1e6, le=1e6)]
Moment = Annotated[float, Field(ge=-1e7, le=1e7)]
ElementDefect = Annotated[
    LocalCorrosion | GeneralCorrosion | Delamination | InternalDegradation, Field(discriminator="type")
]


def distinct(*steel: Part | None) -> None:
    names = [each.name for each in steel if each]  # type: ignore[attr-defined]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"two sets of steel are named {repeated[0]}")


class GivenCase(Part):
    """Effects that act together. Rows with one name, or for one level or vehicle, are alternatives."""

    name: Name = Field(title="Load case")
    kind: Literal[
        "concrete",
        "surfacing",
        "superimposed",
        "fill",
        "variable",
        "traffic",
        "special_vehicle",
        "hb",
        "accompanying",
        "lane_load",
    ] = Field(
        title="Kind",
        description="Traffic holds its impact, lane, flow, dynamic and overload factors. A variable action, "
        "such as wind, is present or absent. The lane load is that of model 2 for K = 1.",
    )
    factored: bool = Field(False, title="It already holds γfL and γf3")
    gamma_fl: float | None = Field(None, ge=1, le=3, title="γfL, if not the loading set's")
    level: Literal[RatedLevel, "any"] | None = Field(
        None,
        title="Level of the traffic",
        description="any goes with every level and special vehicle, and such cases add.",
    )
    crowd_kn_m2: GivenCrowd = None
    vehicle: Name | None = Field(None, title="Special vehicle")
    speed: Literal["normal", "low"] = Field("normal", title="Its speed")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.kind == "traffic") != bool(self.level):
            raise ValueError("kind: traffic needs a level, and no other kind takes one")
        check_crowd(self.level, self.crowd_kn_m2)
        if (self.kind in SPECIAL_KINDS) != bool(self.vehicle):
            raise ValueError("a special vehicle needs vehicle, and no other kind takes it")
        if self.kind == "variable" and not (self.factored or self.gamma_fl):
            raise ValueError("a variable action needs gamma_fl, or factored: true")
        return self


class GivenEffect(GivenCase):
    n_kn: Force = Field(0, title="N, compression positive")
    vx_kn: Force = Field(0, title="Vx")
    vy_kn: Force = Field(0, title="Vy")
    mx_knm: Moment = Field(0, title="Mx", description="It compresses the +y face.")
    my_knm: Moment = Field(0, title="My", description="It compresses the +x face.")

    def values(self) -> tuple[float, ...]:
        return self.n_kn, self.vx_kn, self.vy_kn, self.mx_knm, self.my_knm


class DeckReaction(Part):
    """The reaction of a line beam or a grillage, and where it acts on the element."""

    support: int | None = Field(None, ge=1, le=13, title="Support", description="From 1 at the left end.")
    hinge: int | None = Field(None, ge=1, le=11, title="Or hinge", description="From 1 at the left end.")
    members: MemberNumbers = Field(
        (), title="Bearings under these members", description="Of a grillage. Leave it out for all."
    )
    centre_m: float | None = Field(
        None,
        ge=-30,
        le=130,
        title="The element's centre, across the deck",
        description="From the near edge. Several bearings of a grillage need it, to give their moment.",
    )
    share: float = Field(
        1,
        gt=0,
        le=100,
        title="Multiple of the reaction",
        description="Such as the number of line beams, or strips of slab, that the element carries.",
    )
    x_mm: Offset = Field(0, title="Eccentricity along the span")
    y_mm: Offset = Field(0, title="Eccentricity along the support")
    bearings_apart_mm: float | None = Field(
        None,
        ge=0,
        le=10_000,
        title="At a joint, distance between the two spans' bearings",
        description="Along the span. They lie equally to each side of the eccentricity. For one side, or one deck "
        "of several, 0 says that it shares its line with the other.",
    )
    deck: Name | None = Field(None, title="Deck, if not the element's own")
    side: Literal["left", "right"] | None = Field(
        None,
        title="At a joint, only the span on this side",
        description="As for one bearing. Else both spans.",
    )
    only_this: bool = Field(False, title="No other deck or span of the bridge bears on the element")

    @model_validator(mode="after")
    def _placed(self) -> Self:
        one_of(self, "support", "hinge")
        return self

    @property
    def title(self) -> str:
        return f"Hinge {self.hinge}" if self.hinge else f"Support {self.support}"


class MemberEffects(Part):
    """An imported member's N, V and M, which are taken as N, Vy and Mx."""

    name: Name = Field(title="Imported member")
    at_m: Position | None = Field(None, title="Position", description="A column leaves it out, for all.")


class UnderCrosshead(Part):
    name: Name = Field(title="Crosshead")
    at_m: Position = Field(title="Position along it")


class ElementLoads(Part):
    """The sources add."""

    reactions: tuple[DeckReaction, ...] = Field((), max_length=8, title="Reactions of the deck")
    member: MemberEffects | None = Field(None, title="Effects in an imported member")
    crosshead: UnderCrosshead | None = Field(
        None, title="Crosshead that it carries", description="A column's."
    )
    effects: tuple[GivenEffect, ...] = Field((), max_length=200, title="Effects that are given")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.reactions or self.member or self.crosshead:
            return self
        if all(each.kind not in PERMANENT_KINDS for each in self.effects):
            raise ValueError("expected reactions, a member, or effects that include a permanent load case")
        if all(each.kind not in TRAFFIC_KINDS for each in self.effects):
            raise ValueError("expected effects of traffic; give zeros with level: any if there are none")
        return self


class ElementBase(Part):
    name: Name = Field(title="Name")
    deck: Name | None = Field(None, title="Deck that it belongs to, if not the first")
    note: Text = Field("", title="Note")


class Deteriorating(ElementBase):
    """An element whose checks allow for what was found on it."""

    deterioration: tuple[ElementDefect, ...] = Field(
        (),
        max_length=20,
        title="Deterioration",
        description="Positions run along the element. Records that overlap act together.",
    )
