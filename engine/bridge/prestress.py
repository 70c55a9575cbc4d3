"""How tendons run along a deck and were stressed, and the details that go with them (CS 455 section 8)."""

import itertools
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Line, Name, Part, Position, Size, in_order, one_of
from engine.bridge.tendons import Prestress, SteelDepth

#: It may lie beyond the end of the deck, where a beam runs past its bearing.
Place = Annotated[float, Field(ge=-5, le=2_000)]
Microstrain = Annotated[float, Field(ge=0, le=2_000)]
Environment = Literal["extreme", "very_severe", "severe", "moderate"]
DuctSurface = Literal[
    "steel_on_concrete",
    "steel_on_steel",
    "steel_on_lead",
    "greased_monostrand",
    "lubricated_strand_in_steel",
    "lubricated_strand_in_hdpe",
    "lubricated_wire_in_steel",
    "lubricated_wire_in_hdpe",
    "dry_strand_in_steel",
    "dry_strand_in_hdpe",
    "dry_wire_in_steel",
    "dry_wire_in_hdpe",
]


class ProfilePoint(Part):
    at_m: Place = Field(title="Position")
    depth_mm: SteelDepth = Field(title="Depth from the top face")
    level: bool = Field(
        False,
        title="The tendon is level here",
        description="It leaves a level point as a parabola. Between two other points it is straight.",
    )


class Friction(Part):
    """In the duct (8.14)."""

    surface: DuctSurface | None = Field(None, title="Surfaces (Tables 8.14.7a and b)")
    coefficient: float | None = Field(None, ge=0, le=1, title="Coefficient, from tests or the maker")
    duct: Literal["flexible", "rigid", "free"] = Field(
        "flexible",
        title="Duct",
        description="Rigid: strong sheaths or closely supported formers. Free: unbonded, and free to move.",
    )
    wobble_per_m: float | None = Field(None, ge=0, le=0.02, title="Wobble K, from tests or the maker")
    plan_angle_deg: float = Field(0, ge=0, le=180, title="Angle turned in plan, over the whole length")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "surface", "coefficient")
        return self


class Stressing(Part):
    """The initial prestress (8.6), and the figures behind its losses."""

    jacking_mpa: Prestress = Field(title="Jacking stress")
    relaxation_pct: float = Field(ge=0, le=25, title="Relaxation after 1,000 hours (8.10.1)")
    jacked_from: Literal["start", "end", "both"] | None = Field(None, title="Jacked from, if post-tensioned")
    draw_in_mm: float | None = Field(None, ge=0, le=30, title="Movement at the anchorage (8.12)")
    friction: Friction | None = Field(None, title="Friction")
    steam_curing_loss_mpa: float = Field(0, ge=0, le=300, title="Loss from steam curing (8.13)")
    other_loss_mpa: float = Field(0, ge=0, le=500, title="Other losses (8.7)")


class TendonRun(Part):
    """The tendons of one name, from end to end. Give one run for each unit that has them."""

    tendons: Name = Field(title="Tendons")
    from_m: Place = Field(
        title="From", description="Where they begin, from the left end of the deck; negative if beyond it."
    )
    to_m: Position = Field(title="To", description="Where they end, from the left end too.")
    profile: tuple[ProfilePoint, ...] = Field(
        (), max_length=60, title="Profile", description="From end to end. Leave it out if they are straight."
    )
    stressing: Stressing | None = Field(None, title="Stressing")
    debonded_start_m: float = Field(0, ge=0, le=50, title="Length debonded at the start")
    debonded_end_m: float = Field(0, ge=0, le=50, title="Length debonded at the end")
    transmission_length_mm: float | None = Field(
        None, ge=50, le=5_000, title="Transmission length, from tests or the maker"
    )
    stressed_on: Literal["precast", "composite"] | None = Field(
        None, title="Section when stressed", description="For post-tensioning in a composite member."
    )
    restraint_spacing_m: float | None = Field(
        None, ge=0.1, le=100, title="Greatest spacing of an external tendon's restraints (8.45)"
    )
    held_at_deviators: bool = Field(False, title="Shown not to slide over deviators at ULS (Table 8.17.1)")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        in_order(self.from_m, self.to_m)
        if self.from_m + self.debonded_start_m + 0.1 > self.to_m - self.debonded_end_m:
            raise ValueError("less than 0.1 m is left between from_m and to_m, after any debonding")
        places = [each.at_m for each in self.profile]
        if any(b - a < 0.01 for a, b in itertools.pairwise(places)):
            raise ValueError("along profile, at_m must rise by at least 0.01 m")
        if places and (places[0], places[-1]) != (self.from_m, self.to_m):
            raise ValueError("profile must start at from_m and end at to_m")
        return self


class EurocodeAgeing(Part):
    """Creep and shrinkage by BS EN 1992-2 (8.8.3 (2), 8.9.1 (2))."""

    humidity_pct: float = Field(ge=40, le=100, title="Relative humidity")
    drying_from_days: float = Field(ge=0.5, le=100, title="Age at the end of curing")
    transfer_days: float = Field(ge=0.5, le=1_000, title="Age at transfer")
    age_years: float = Field(ge=3, le=200, title="Age to assess for")
    exposed_perimeter_mm: float = Field(ge=100, le=200_000, title="Perimeter that dries")
    cement: Literal["S", "N", "R"] = Field("N", title="Class of cement")


class TestedAgeing(Part):
    """Creep and shrinkage after transfer, from experimental evidence (8.8, 8.9)."""

    creep_microstrain: float = Field(ge=0, le=300, title="Creep for each MPa")
    shrinkage_microstrain: Microstrain = Field(title="Shrinkage")


class PrestressBounds(Part):
    """Where corrosion may have cost prestress (8.4), as shares of that after losses."""

    lower_pct: float = Field(ge=10, le=100, title="Lower bound")
    upper_pct: float = Field(100, ge=100, le=130, title="Upper bound")


class SegmentJoint(Part):
    at_m: Position = Field(title="Position")
    filler: Literal["concrete", "mortar", "grout", "match_cast"] = Field(title="Filler")
    surface: Literal["smooth", "rough"] = Field(
        "smooth", title="Surface", description="Rough includes castellations and shear keys."
    )
    reinforced: bool = Field(False, title="The section's bars cross it")


class EndBlock(Part):
    """The prism that one anchorage loads symmetrically (8.42.2)."""

    name: Line = Field("", title="Description")
    tendons: Name = Field(title="Tendons")
    at_m: Place = Field(title="Position of the anchorage")
    width_mm: Size = Field(title="Width of the prism")
    depth_mm: Size = Field(title="Depth of the prism")
    plate_width_mm: Size = Field(title="Width or diameter of the plate")
    plate_depth_mm: Size | None = Field(None, title="Depth of the plate, unless it is round or square")
    horizontal_steel_mm2: float = Field(ge=0, le=100_000, title="Horizontal steel in the bursting zone")
    vertical_steel_mm2: float = Field(ge=0, le=100_000, title="Vertical steel in the bursting zone")
    steel: Name = Field(title="Steel")

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if (
            self.plate_width_mm > self.width_mm
            or (self.plate_depth_mm or self.plate_width_mm) > self.depth_mm
        ):
            raise ValueError("the plate must lie within the prism")
        return self


class Prestressed(Part):
    """On a grillage or with imported effects, a run belongs to every member that has tendons of its name."""

    runs: tuple[TendonRun, ...] = Field((), max_length=60, title="Tendons along the deck")
    transfer_strength_mpa: float | None = Field(None, ge=10, le=100, title="Cube strength at transfer")
    exposure: Literal["normal", "humid"] = Field(
        "normal", title="Exposure, for shrinkage", description="Relative humidity of 70% or 90%."
    )
    stressed_together: bool = Field(False, title="Post-tensioned tendons were stressed at the same time")
    eurocode_ageing: EurocodeAgeing | None = Field(None, title="Creep and shrinkage by Eurocode 2")
    tested_ageing: TestedAgeing | None = Field(None, title="Creep and shrinkage from tests")
    differential_shrinkage_microstrain: Microstrain | None = Field(
        None,
        title="Differential shrinkage",
        description="Of in-situ concrete against the precast unit, after the relief that creep gives.",
    )
    bounds: PrestressBounds | None = Field(None, title="Bounds to the prestress")
    environment: Environment = Field("extreme", title="Environment of the faces in tension (Table 8.15c)")
    distributed: bool = Field(
        False, title="Pre-tensioned tendons are spread through the tensile zone, close to its faces"
    )
    joints: tuple[SegmentJoint, ...] = Field((), max_length=100, title="Joints between segments")
    end_blocks: tuple[EndBlock, ...] = Field((), max_length=40, title="End blocks")

    @model_validator(mode="after")
    def _one_model(self) -> Self:
        if self.eurocode_ageing and self.tested_ageing:
            raise ValueError("give eurocode_ageing or tested_ageing, not both")
        return self
