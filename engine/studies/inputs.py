"""What some alternatives need, and a bridge file does not hold."""

from typing import Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Diameter, Name, Part
from engine.bridge.grillage import Across


class ExpectedStrength(Part):
    material: Name = Field(title="Material")
    strength_mpa: float = Field(ge=5, le=2_400, title="Worst credible strength expected, MPa")


class TransverseBars(Part):
    steel: Name = Field(title="Steel of the transverse bars")
    diameter_mm: Diameter = Field(title="Their diameter, mm")
    spacing_mm: float = Field(ge=20, le=2_000, title="Their spacing, mm")
    bottom_depth_mm: float = Field(ge=5, le=15_000, title="Depth to the bottom ones, mm")
    top_depth_mm: float | None = Field(None, ge=5, le=15_000, title="Depth to any like them at the top, mm")


class WholeDeck(Part):
    """The rest of the deck of which a line beam is one member."""

    width_m: float = Field(ge=2.5, le=60, title="Overall width, m")
    skew_deg: float = Field(ge=-45, le=45, title="Skew, degrees")
    carriageway_from_m: Across = Field(title="Near kerb, m from the near edge")
    carriageway_to_m: Across = Field(title="Far kerb, m from the near edge")
    sides: Literal["footway", "verge"] = Field("footway", title="Beyond the kerbs")
    edge_load_kn_m: float = Field(
        ge=0,
        le=1_000,
        title="Further load at each edge, kN/m",
        description="Parapets and footways, where the line beam's loads leave them out.",
    )
    members: int | None = Field(None, ge=2, le=60, title="Number of beams", description="A slab needs none.")
    transverse_section: Name | None = Field(None, title="Transverse section, if the model has one")
    transverse_bars: TransverseBars | None = Field(None, title="Transverse bars")
    torsionless: bool = Field(
        False, title="Torsionless analysis (CS 455 4.2.4)", description="It suits a slab with no top steel."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.carriageway_from_m < self.carriageway_to_m <= self.width_m:
            raise ValueError("the far kerb must lie beyond the near one, and within the width")
        if (self.transverse_section is None) == (self.transverse_bars is None):
            raise ValueError("give either the transverse section or the transverse bars")
        return self


class StudyInputs(Part):
    strengths: tuple[ExpectedStrength, ...] = Field((), max_length=100, title="Expected strengths")
    surfacing_now_mm: float | None = Field(
        None,
        gt=0,
        le=1_000,
        title="Surfacing now, mm",
        description="Leave it out to use the depth in the model.",
    )
    surfacing_mm: float | None = Field(None, gt=0, le=1_000, title="Thinner surfacing, mm")
    lane_share: float | None = Field(
        None, ge=0.05, le=6, title="Lane share with fewer lanes", description="For a line beam."
    )
    carriageway_width_m: float | None = Field(
        None,
        ge=2.5,
        le=60,
        title="Carriageway between barriers, m",
        description="For a whole deck, or a member whose lane share is derived.",
    )
    deck: Name | None = Field(
        None,
        title="Deck that the lane share and the grillage are for",
        description="Else the first line beam.",
    )
    whole_deck: WholeDeck | None = Field(None, title="The whole deck")
    only_analyses: bool = Field(False, title="Try only other analyses")
