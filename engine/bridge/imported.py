"""Load effects from another package, and the members that they act on. Positions run along each member."""

from collections.abc import Iterator
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Line, Name, Part, Position, one_of
from engine.bridge.beams import ShearMethod, TorsionMethod
from engine.bridge.deck import BearingEdge, Region
from engine.bridge.sections import AnchorageForce, MomentMethod
from engine.bridge.traffic import GivenCrowd, RatedLevel, check_crowd

MAX_EFFECTS = 4_000
PERMANENT_KINDS = ("concrete", "surfacing", "superimposed", "fill")
SPECIAL_KINDS = ("special_vehicle", "hb")
#: Positions closer than this, in m, are one position.
SAME_POSITION = 5e-4


class Signs(Part):
    """What a positive value means. The top face is the one that a section's depths are measured from."""

    axial: Literal["compression", "tension"] = Field(title="Positive N is")
    moment: Literal["sagging", "hogging"] = Field(title="Positive M is")
    shear: Literal["sagging_rises", "sagging_falls"] = Field(
        title="Positive V is where, along the member,",
        description="sagging_rises if V is positive at the start of a simple span under its own weight.",
    )


class MemberSupport(Part):
    at_m: Position = Field(title="Position")
    kind: Literal["end", "internal"] = Field(
        title="Kind", description="end if the tension bars stop there; internal if they run on past it."
    )
    bearing_edge_mm: BearingEdge = Field(0, title="Centre line to the face of the support")
    anchorage_force_kn: AnchorageForce | None = Field(None, title="Anchorage force of the bottom bars (5.6)")
    held_down: bool = Field(False, title="Held down against uplift")

    @model_validator(mode="after")
    def _anchored(self) -> Self:
        if (self.kind == "end") != (self.anchorage_force_kn is not None):
            raise ValueError(
                "an end support needs anchorage_force_kn (CS 455 5.6), and an internal one takes none"
            )
        return self


class ImportedMember(Part):
    name: Name = Field(title="Name")
    length_m: float = Field(ge=0.1, le=2_000, title="Length")
    section: Name | None = Field(None, title="Section")
    regions: tuple[Region, ...] = Field((), max_length=40, title="Sections along it, if they vary")
    supports: tuple[MemberSupport, ...] = Field(
        max_length=20, title="Supports", description="Empty if it has none."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        one_of(self, "section", "regions")
        regions = self.stretches()
        starts, ends = (
            [*(each.from_m for each in regions), self.length_m],
            [0, *(each.to_m for each in regions)],
        )
        if any(abs(a - b) > 1e-6 for a, b in zip(starts, ends, strict=True)):
            raise ValueError(
                f"expected the regions to run from 0 to {self.length_m:g} m with no gap or overlap"
            )
        for each in self.supports:
            if each.at_m > self.length_m or (each.kind == "end" and 0 < each.at_m < self.length_m):
                raise ValueError(
                    f"the support at {each.at_m:g} m must be on the member, and an end support at its end"
                )
        if len({each.at_m for each in self.supports}) < len(self.supports):
            raise ValueError("two supports are at one position")
        return self

    def stretches(self) -> tuple[Region, ...]:
        if self.section:
            return (Region(from_m=0, to_m=self.length_m, section=self.section),)
        return tuple(sorted(self.regions, key=lambda each: each.from_m))


class LoadCase(Part):
    """Traffic must hold its impact, lane, flow, dynamic and overload factors already."""

    name: Name = Field(title="Name")
    kind: Literal[
        "concrete", "surfacing", "superimposed", "fill", "traffic", "special_vehicle", "hb", "accompanying"
    ] = Field(title="Kind")
    factored: bool = Field(title="It already holds γfL and γf3")
    level: RatedLevel | None = Field(None, title="Level of the traffic")
    crowd_kn_m2: GivenCrowd = None
    vehicle: Name | None = Field(None, title="Special vehicle")
    speed: Literal["normal", "low"] = Field("normal", title="Its speed")
    accompanied_by: Name | None = Field(None, title="Load case of the traffic that goes with it")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.kind == "traffic") != bool(self.level):
            raise ValueError("kind: traffic needs a level, and no other kind takes one")
        check_crowd(self.level, self.crowd_kn_m2)
        if (self.kind in SPECIAL_KINDS) != bool(self.vehicle) or (self.accompanied_by and not self.vehicle):
            raise ValueError("a special vehicle needs vehicle; no other kind takes vehicle or accompanied_by")
        return self


class Effect(Part):
    """Effects that act together. Several rows for one case and place are alternatives."""

    member: Name = Field(title="Member")
    at_m: Position = Field(title="Position")
    case: Name = Field(title="Load case")
    n_kn: float = Field(0, ge=-1e6, le=1e6, title="N")
    v_kn: float = Field(ge=-1e6, le=1e6, title="V")
    m_knm: float = Field(ge=-1e7, le=1e7, title="M")
    t_knm: float = Field(0, ge=-1e7, le=1e7, title="T")


class Imported(Part):
    analysis: Literal["imported"]
    source: Line = Field(min_length=1, title="The analysis that gave the effects")
    signs: Signs = Field(title="Sign convention")
    moment_method: MomentMethod = Field("strain_compatibility", title="Moment method")
    shear_method: ShearMethod = "additive"
    torsion_method: TorsionMethod = "cs455"
    condition_factor: float = Field(1, ge=0.1, le=1, title="Condition factor")
    members: tuple[ImportedMember, ...] = Field(min_length=1, max_length=60, title="Members")
    load_cases: tuple[LoadCase, ...] = Field(min_length=2, max_length=500, title="Load cases")
    effects: tuple[Effect, ...] = Field(min_length=2, max_length=MAX_EFFECTS, title="Load effects")

    def by_place(self) -> Iterator[tuple[str, float, list[Effect]]]:
        """Each member and position, with its rows."""
        found: list[Any] = []
        for row in sorted(self.effects, key=lambda each: (each.member, each.at_m)):
            if not found or found[-1][0] != row.member or row.at_m - found[-1][1] > SAME_POSITION:
                found.append((row.member, row.at_m, []))
            found[-1][2].append(row)
        return iter(found)
