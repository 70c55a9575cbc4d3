"""Concrete, reinforcement and prestressing steel, with the tests behind a worst credible strength."""

import datetime
import itertools
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Diameter, Line, Name, Part, Text, Year, one_of

Basis = Literal["characteristic", "worst_credible"]
CoreMethod = Literal["known_cov", "en13791", "bayesian", "mean_lower_bound"]
BarSurface = Literal["plain", "deformed_type_1", "deformed_type_2", "fabric"]
CoreStrength = Annotated[float, Field(ge=2, le=150)]
SteelStrength = Annotated[float, Field(ge=100, le=2_500)]
MAX_SPECIMENS = 500
#: A bound on plausibility. Mild steel breaks at about this stress.
STRONGEST_PLAIN_BAR_MPA = 425


class CoreBar(Part):
    """A bar that crosses a core."""

    diameter_mm: Diameter = Field(title="Bar diameter")
    end_distance_mm: float = Field(ge=0, le=300, title="Distance from the bar's axis to the nearer end")


class Core(Part):
    """One core. Its strength is either corrected already or as measured, and is never corrected twice."""

    label: Name = Field(title="Core")
    strength_mpa: CoreStrength | None = Field(None, title="Corrected in-situ cube strength")
    measured_mpa: CoreStrength | None = Field(None, title="Measured strength")
    diameter_mm: float | None = Field(None, ge=25, le=300, title="Diameter")
    length_mm: float | None = Field(None, ge=25, le=600, title="Length as tested")
    bars: tuple[CoreBar, ...] = Field((), max_length=6, title="Transverse bars")
    axial_bar: bool = Field(False, title="A bar lies along the axis", description="This rejects the core.")
    excluded: Text = Field("", title="Reason for exclusion", description="Leave empty to use the core.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "strength_mpa", "measured_mpa")
        if self.measured_mpa is not None and (self.diameter_mm is None or self.length_mm is None):
            raise ValueError("a measured strength needs diameter_mm and length_mm, so it can be corrected")
        if self.length_mm and any(bar.end_distance_mm > self.length_mm / 2 for bar in self.bars):
            raise ValueError("a bar's distance to the nearer end cannot exceed half of length_mm")
        return self


class TestSet(Part):
    """Where a set of specimens came from, and why its estimate was adopted."""

    location: Line = Field("", title="Location")
    laboratory: Line = Field("", title="Laboratory")
    tested_on: datetime.date | None = Field(None, title="Date of test")
    reason: Text = Field("", title="Reason for adopting the estimate")


class Cores(TestSet):
    """Cores from one location, and the method of CS 455 3.1.8 that turns them into a strength."""

    method: CoreMethod = Field(title="Method")
    strengths_mpa: tuple[CoreStrength, ...] = Field(
        (), max_length=MAX_SPECIMENS, title="Corrected in-situ cube strengths"
    )
    specimens: tuple[Core, ...] = Field((), max_length=MAX_SPECIMENS, title="Cores")
    cov: float = Field(0.2, ge=0.05, le=0.5, title="Known coefficient of variation")
    design_strength_mpa: float | None = Field(
        None, ge=5, le=100, title="Design cube strength", description="The prior of the Bayesian method."
    )
    prior_cores: float = Field(1, gt=0, le=5, title="Weight of the prior, as a number of cores")
    volume_m3: float | None = Field(
        None,
        gt=0,
        le=100_000,
        title="Volume of concrete",
        description="Give it when the cores stand for a whole structure (3.1.7).",
    )
    justification: Text = Field(
        "",
        title="Justification",
        description="Why a mean strength suits the failure mechanism (3.1.8 (4)), or why a coefficient of "
        "variation below 0.2 holds.",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "strengths_mpa", "specimens")
        return self


class SteelSpecimen(Part):
    label: Name = Field(title="Specimen")
    strength_mpa: SteelStrength = Field(title="Strength")
    excluded: Text = Field("", title="Reason for exclusion", description="Leave empty to use the specimen.")


class SteelTests(TestSet):
    """Specimens of one size and type of bar or tendon (CS 455 3.8.7)."""

    strengths_mpa: tuple[SteelStrength, ...] = Field((), max_length=MAX_SPECIMENS, title="Strengths")
    specimens: tuple[SteelSpecimen, ...] = Field((), max_length=MAX_SPECIMENS, title="Specimens")
    diameter_mm: Diameter | None = Field(
        None, title="Size tested", description="Bars of another size cannot use this strength."
    )
    bar_type: Line = Field("", title="Type tested")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "strengths_mpa", "specimens")
        return self


class _Material(Part):
    basis: Basis | None = Field(None, title="Basis of the strength")
    year: Year | None = Field(None, title="Year made", description="If not the year the bridge was built.")

    def _strength_or_tests(self, strength: str, tests: str) -> None:
        if (
            strength != "fpu_mpa"
            and (getattr(self, strength), getattr(self, tests), self.basis) == (None,) * 3
        ):
            # It takes the strength that CS 455 gives for its age, if it is old enough to have one.
            return
        one_of(self, strength, tests)
        if getattr(self, tests) is None and self.basis is None:
            raise ValueError(f"{strength} needs a basis: characteristic or worst_credible")
        if getattr(self, tests) is not None and self.basis == "characteristic":
            raise ValueError(f"a strength from {tests} is worst_credible; remove basis: characteristic")


class Lightweight(Part):
    """Lightweight aggregate concrete, which CS 455 covers above 25 MPa and without prestress (1.1)."""

    density_kg_m3: float = Field(ge=800, le=2_300, title="Density", description="At the time of test (3.5).")
    foamed_slag: bool = Field(
        True, title="It may contain foamed slag", description="This lowers bond (9.1), unless ruled out."
    )


class Concrete(_Material):
    type: Literal["concrete"]
    fcu_mpa: float | None = Field(None, ge=5, le=100, title="Cube strength")
    cores: Cores | None = Field(None, title="Cores")
    modulus_gpa: float | None = Field(None, ge=5, le=60, title="Tested modulus of elasticity")
    lightweight: Lightweight | None = Field(None, title="Lightweight aggregate")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._strength_or_tests("fcu_mpa", "cores")
        return self


class Reinforcement(_Material):
    type: Literal["reinforcement"]
    fy_mpa: float | None = Field(None, ge=150, le=700, title="Yield strength")
    tests: SteelTests | None = Field(None, title="Tests")
    grade_460: bool = Field(False, title="Tested steel is known to be grade 460")
    surface: BarSurface | None = Field(
        None, title="Bar surface", description="For bond (Table 9.1). Taken as plain if not given."
    )
    modulus_gpa: float = Field(200, ge=150, le=220, title="Modulus of elasticity")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._strength_or_tests("fy_mpa", "tests")
        if self.grade_460 and self.basis != "worst_credible" and not self.tests and self.fy_mpa != 460:
            raise ValueError("grade_460 contradicts a characteristic strength that is not 460 MPa")
        return self


class CurvePoint(Part):
    strain: float = Field(gt=0, le=0.1, title="Strain")
    stress_mpa: float = Field(gt=0, le=2_500, title="Stress, before the partial factor")


WIRE_MODULUS_GPA = 200


class Prestressing(_Material):
    type: Literal["prestressing"]
    fpu_mpa: float | None = Field(None, ge=800, le=2_400, title="Tensile strength")
    tests: SteelTests | None = Field(None, title="Tests")
    as_drawn: bool = Field(False, title="As-drawn wire or as-spun strand (Figure 3.14.1b)")
    curve: tuple[CurvePoint, ...] = Field(
        (), max_length=20, title="Own stress-strain curve", description="From maker's or test data (3.14.1)."
    )
    modulus_gpa: float = Field(
        WIRE_MODULUS_GPA,
        ge=150,
        le=220,
        title="Modulus of elasticity",
        description="200 suits wire and 7-wire strand. Enter 165 for alloy bars; for 19-wire strand, 165 or, as spun, "
        "175 (3.14.2, 3.14.3).",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._strength_or_tests("fpu_mpa", "tests")
        for before, after in itertools.pairwise(self.curve):
            if after.strain <= before.strain or after.stress_mpa < before.stress_mpa:
                raise ValueError("along curve, strain must rise and stress must not fall")
        return self


Material = Annotated[Concrete | Reinforcement | Prestressing, Field(discriminator="type")]
