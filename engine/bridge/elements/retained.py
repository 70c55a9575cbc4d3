"""The fill behind an abutment wall."""

from typing import Literal

from pydantic import Field

from engine.bridge.base import Part


class Retained(Part):
    """Level and drained. The wall holds it as a cantilever."""

    height_m: float = Field(
        ge=0.1,
        le=30,
        title="Height of the fill",
        description="From the foot of the wall, or a plain wall's section, up to the road.",
    )
    pushes: Literal["positive_x", "negative_x"] = Field(
        title="It pushes towards", description="Behind the abutment at the left end, positive x."
    )
    pressure: Literal["at_rest", "active"] = Field(
        "at_rest", title="Earth pressure", description="Active only if the wall can move away from the fill."
    )
    unit_weight_kn_m3: float | None = Field(
        None, ge=3, le=30, title="Unit weight", description="Else the loading set's."
    )
    special_surcharge_kn_m2: float | None = Field(
        None,
        ge=0,
        le=200,
        title="Surcharge from the special vehicles",
        description="The loading set has HB's.",
    )
