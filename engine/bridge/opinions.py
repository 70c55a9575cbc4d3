"""Questions for the companion codes. Nothing here enters a rating."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Name, Part, Position, one_of
from engine.bridge.raw import entries, mapping, refers
from engine.bridge.section_rules import steel_entries
from engine.bridge.sections import Face
from engine.bridge.traffic import Axle, Spacing, check_spacings
from engine.errors import Problem

Moment = Annotated[float, Field(ge=-1e7, le=1e7)]
Age = Annotated[float, Field(ge=0.5, le=100_000)]
Deflection = Annotated[float, Field(ge=0, le=2_000)]


class CrackWidth(Part):
    """The width of a bending crack, to Eurocode 2 and the Hong Kong code."""

    name: Name = Field(title="Name")
    section: Name = Field(title="Section")
    moment_knm: float = Field(ge=0, le=1e7, title="Service moment, as a magnitude")
    bending: Face = Field("sagging", title="Sense of bending")
    duration: Literal["long", "short"] = Field("long", title="Duration of the load")
    limit_mm: float | None = Field(None, ge=0.05, le=1, title="Limit", description="Else each code's own.")


class ServiceStress(Part):
    """Stresses against the limits in the note on post-tensioned floors."""

    name: Name = Field(title="Name")
    section: Name = Field(title="Section")
    combination: Literal["frequent", "quasi_permanent", "transfer"] = Field(title="Combination")
    moment_knm: Moment = Field(title="Moment, sagging positive", description="With any secondary moment.")
    transfer_fcu_mpa: float | None = Field(None, ge=10, le=120, title="Cube strength at transfer")
    transfer_prestress_mpa: float | None = Field(None, ge=100, le=2_000, title="Prestress at transfer")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        given = [each is not None for each in (self.transfer_fcu_mpa, self.transfer_prestress_mpa)]
        if given != [self.combination == "transfer"] * 2:
            raise ValueError(
                "transfer_fcu_mpa and transfer_prestress_mpa go with combination: transfer, which needs both"
            )
        return self


class TimeEffects(Part):
    """Strength, modulus, creep and shrinkage at an age, to Eurocode 2 and Model Code 1990."""

    name: Name = Field(title="Name")
    concrete: Name = Field(title="Concrete", description="Its strength is taken as that at 28 days.")
    notional_size_mm: float = Field(
        ge=20, le=10_000, title="Notional size", description="Twice the area over the perimeter that dries."
    )
    humidity_pct: float = Field(ge=5, le=100, title="Mean relative humidity")
    cement: Literal["slow", "normal", "rapid"] = Field(title="Hardening of the cement")
    drying_from_days: Age = Field(title="Age when drying began")
    loaded_at_days: Age = Field(title="Age at loading")
    age_days: Age = Field(title="Age considered")
    stress_mpa: float | None = Field(None, gt=0, le=100, title="Sustained compression, for the creep strain")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.age_days < max(self.drying_from_days, self.loaded_at_days):
            raise ValueError("age_days must be no less than drying_from_days and loaded_at_days")
        return self


class FatigueTraffic(Part):
    """Crossings by one kind of vehicle, or cycles between two moments from another analysis."""

    per_year: float = Field(gt=0, le=1e8, title="Crossings or cycles in a year")
    vehicle: Name | None = Field(None, title="Vehicle of the loading set", description="Such as A or M.")
    axles_kn: tuple[Axle, ...] = Field((), max_length=40, title="Axles, from the front")
    spacings_m: tuple[Spacing, ...] = Field((), max_length=39, title="Spacings")
    lane_centre_m: float | None = Field(
        None, ge=0, le=200, title="Centre line of the vehicle, across a grillage"
    )
    least_moment_knm: Moment | None = Field(None, title="Least moment, with permanent load, sagging positive")
    greatest_moment_knm: Moment | None = Field(None, title="Greatest moment, with permanent load")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "vehicle", "axles_kn", "greatest_moment_knm")
        if self.axles_kn:
            check_spacings(self.axles_kn, self.spacings_m)
        elif self.spacings_m:
            raise ValueError("spacings_m needs axles_kn")
        least, greatest = self.least_moment_knm, self.greatest_moment_knm
        if (least is None) != (greatest is None) or (least or 0) > (greatest or 0):
            raise ValueError("expected least_moment_knm with greatest_moment_knm, and no greater than it")
        return self


class Fatigue(Part):
    """Fatigue of one layer of steel at one place on the deck, to Model Code 1990."""

    name: Name = Field(title="Name")
    position_m: Position = Field(title="Position along the member")
    bars: Name = Field(title="Bars, links or tendons")
    years: float = Field(gt=0, le=300, title="Years of this traffic, past and to come")
    dynamic_factor: float = Field(ge=1, le=2.5, title="Dynamic factor on every axle")
    traffic: tuple[FatigueTraffic, ...] = Field(min_length=1, max_length=30, title="Traffic")
    deck: Name | None = Field(None, title="Deck, if not the first")
    member: int | None = Field(None, ge=1, le=1_000, title="Member, of a grillage or an imported deck")
    detail: Literal["straight", "bent", "welded", "coupler", "curved"] | None = Field(
        None,
        title="Detail",
        description="Else straight, but links are bent and post-tensioned tendons curved.",
    )
    mandrel_mm: float | None = Field(None, ge=5, le=2_000, title="Inside diameter of the bend")
    marine: bool = Field(False, title="Marine environment")
    strength_reduction_pct: float | None = Field(
        None,
        ge=0,
        le=95,
        title="Reduction of fatigue strength, for corrosion",
        description="The curves are for uncorroded steel.",
    )
    damage_limit: float = Field(1.0, gt=0, le=1, title="Limit on the damage")


class LoadTest(Part):
    """Recovery after two loadings, to the Hong Kong code. Each deflection is from the start of its loading."""

    name: Name = Field(title="Name")
    span_m: float = Field(ge=0.5, le=300, title="Span")
    construction: Literal["reinforced", "class_1", "class_2", "class_3"] = Field(
        title="Reinforced, or class of prestress"
    )
    stage: Literal["in_service", "construction"] = Field(
        title="Stage", description="The code covers only tests during construction."
    )
    first_deflection_mm: float = Field(gt=0, le=2_000, title="Deflection under the first loading")
    first_residual_mm: Deflection = Field(title="What remained after it")
    second_deflection_mm: float = Field(gt=0, le=2_000, title="Deflection under the second loading")
    second_residual_mm: Deflection = Field(title="What remained after that")

    @model_validator(mode="after")
    def _recovers(self) -> Self:
        if (
            self.first_residual_mm > self.first_deflection_mm
            or self.second_residual_mm > self.second_deflection_mm
        ):
            raise ValueError("a residual deflection cannot exceed the deflection under its load")
        return self


class SlabCompression(Part):
    """Prestress in the plane of a punching element's slab, which Eurocode 2 counts."""

    element: Name = Field(title="Punching element")
    compression_mpa: float = Field(ge=-10, le=10, title="Mean compression in the two directions")


class UnbondedTendons(Part):
    """For section checks, in which the stress increase depends on lengths that a deck would give."""

    tendons: Name = Field(title="Tendons")
    span_m: float = Field(ge=0.5, le=300, title="Span")
    length_m: float = Field(ge=0.5, le=2_000, title="Length between anchorages")


class SecondOpinions(Part):
    """Questions for Eurocode 2, Model Code 1990 and the Hong Kong code. They never alter the rating."""

    in_report: bool = Field(False, title="Add them to every report, as an appendix")
    mild_steel: Literal["refuse", "extend"] = Field(
        "refuse",
        title="Bars below 400 MPa in Eurocode 2",
        description="Its grades start at 400 MPa. Give no number, or extend its rules and say so.",
    )
    crack_widths: tuple[CrackWidth, ...] = Field((), max_length=100, title="Crack widths")
    service_stresses: tuple[ServiceStress, ...] = Field(
        (), max_length=100, title="Service and transfer stresses"
    )
    time_effects: tuple[TimeEffects, ...] = Field((), max_length=50, title="Age, creep and shrinkage")
    fatigue: tuple[Fatigue, ...] = Field((), max_length=20, title="Fatigue")
    load_tests: tuple[LoadTest, ...] = Field((), max_length=20, title="Load tests")
    punching: tuple[SlabCompression, ...] = Field((), max_length=100, title="Prestress in punching")
    unbonded_tendons: tuple[UnbondedTendons, ...] = Field((), max_length=100, title="Unbonded tendons")


def opinion_problems(data: dict[str, Any]) -> Iterator[Problem]:
    materials = mapping(data.get("materials"))
    names = {
        "section": [str(name).strip() for name in mapping(data.get("sections"))],
        "concrete": [
            str(name).strip() for name, each in materials.items() if mapping(each).get("type") == "concrete"
        ],
        "element": [
            str(e.get("name")).strip()
            for _, e in entries(data.get("elements"), ())
            if str(e.get("type")).endswith("punching")
        ],
    }
    sections = entries(data.get("sections"), ())
    names["bars"] = list(
        {str(e.get("name")).strip(): 0 for _, each in sections for _, e in steel_entries(each, ())}
    )
    names["tendons"] = names["bars"]
    for topic, listed in mapping(data.get("second_opinions")).items():
        seen: list[object] = []
        for path, entry in entries(listed, ("second_opinions", topic)):
            for key, known in names.items():
                yield from refers(
                    entry,
                    key,
                    path,
                    known,
                    {"element": "punching element", "bars": "steel", "tendons": "tendon"}.get(key, key),
                )
            key = {"punching": "element", "unbonded_tendons": "tendons"}.get(topic, "name")
            if key in entry and entry[key] in seen:
                yield Problem("another entry in this list has that name", (*path, key))
            seen.append(entry.get(key))
            if topic == "fatigue" and not data.get("deck"):
                yield Problem("fatigue is found at a place on the deck, and this file has no deck", path)
