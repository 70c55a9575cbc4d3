"""What was found on site, in the terms of CS 455 Appendices A and B."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.bridge.base import Line, Name, Part, Text, one_of
from engine.bridge.deck import Stretch
from engine.bridge.grillage import MemberNumbers

Width = Annotated[float, Field(ge=0, le=75)]


class _Record(Stretch):
    members: MemberNumbers = Field(
        (),
        title="Members",
        description="By number: a grillage's beams or strips, a frame's members, or imported ones. Else all.",
    )
    deck: Name | None = Field(None, title="Deck", description="By name. A bridge of several decks needs it.")
    label: Line = Field("", title="Label")
    recorded_on: datetime.date | None = Field(None, title="Date")
    note: Text = Field("", title="Note")


class RemainingBar(Part):
    """Two widths of the cleaned bar at right angles, one of them the least (Figure A.1 (a))."""

    x_mm: Width = Field(title="Least width")
    y_mm: Width = Field(title="Width at right angles")


class Pit(Part):
    """A deep pit (Figure A.1 (b) and (c))."""

    depth_mm: Width = Field(title="Depth of the pit")
    width_mm: Width = Field(title="Width of the pit")


class LocalCorrosion(_Record):
    """Section lost from bars, links or bent-up bars (A1.2.2, A2.2)."""

    type: Literal["local_corrosion"]
    bars: Name = Field(title="Bars or links")
    section_loss_pct: float | None = Field(
        None,
        ge=0,
        le=100,
        title="Section loss",
        description="At the worst section, never an average along the bar.",
    )
    remaining: RemainingBar | None = Field(None, title="Measured bar")
    pit: Pit | None = Field(None, title="Measured pit")
    affected_pct: float = Field(100, gt=0, le=100, title="Share of the bars affected")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        one_of(self, "section_loss_pct", "remaining", "pit")
        return self


class GeneralCorrosion(_Record):
    """Longitudinal cracks over corroded bars, and perhaps spalling (A2.1)."""

    type: Literal["general_corrosion"]
    bars: Name = Field(title="Bars")
    remaining_cover_mm: float | None = Field(
        None,
        ge=-75,
        le=500,
        title="Cover left after spalling",
        description="Negative where the bar stands proud. Leave it out if the cover is only cracked.",
    )


class Delamination(_Record):
    """Cover that has spalled or delaminated over a significant area, and is ignored (A2.1)."""

    type: Literal["delamination"]
    face: Literal["top", "bottom", "left", "right"] = Field(title="Face")
    depth_mm: float = Field(ge=1, le=500, title="Depth of concrete lost")


class InternalDegradation(_Record):
    """Worst credible strengths of concrete in which ASR, DEF or sulphate attack is suspected (B1 to B3)."""

    type: Literal["internal_degradation"]
    ft_mpa: float = Field(ge=0.1, le=10, title="Tensile splitting strength")
    fc_mpa: float = Field(ge=2, le=100, title="Cylinder strength")
    fcu_mpa: float | None = Field(
        None, ge=2, le=150, title="Cube strength", description="For the test of B1, if cubes were derived."
    )
    modulus_gpa: float | None = Field(None, ge=2, le=60, title="Tested modulus of elasticity")
    petrography: bool = Field(False, title="Petrographic examination found internal degradation")


class TendonCorrosion(_Record):
    """Section lost from some of the wires of the tendons of one name (8.3, A2.3)."""

    type: Literal["tendon_corrosion"]
    tendons: Name = Field(title="Tendons")
    section_loss_pct: float = Field(
        ge=0, le=100, title="Section lost from each affected wire", description="100 for a broken wire."
    )
    affected_pct: float = Field(100, ge=0, le=100, title="Share of the wires affected")
    grouted: bool = Field(
        False,
        title="The grout on each side was found complete",
        description="Only then may post-tensioned wires reanchor (8.3.1).",
    )


class PoorGrouting(_Record):
    """Voids or soft grout in a duct, so that its tendon is taken as unbonded from end to end (8.2.1)."""

    type: Literal["poor_grouting"]
    tendons: Name = Field(title="Tendons")
    affected_pct: float = Field(100, gt=0, le=100, title="Share of the tendons affected")


TendonDefect = TendonCorrosion | PoorGrouting
Deterioration = Annotated[
    LocalCorrosion | GeneralCorrosion | Delamination | InternalDegradation | TendonCorrosion | PoorGrouting,
    Field(discriminator="type"),
]
