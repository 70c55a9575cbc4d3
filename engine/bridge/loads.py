"""What every permanent load shares: its kind, and the sizes by which it may be given."""

from typing import Literal

from pydantic import Field

from engine.bridge.base import Line, Part

LoadKind = Literal["self_weight", "concrete", "surfacing", "superimposed", "fill"]
Stuff = Literal["concrete", "plain_concrete", "asphalt", "macadam", "fill"]
#: What a load of each kind is made of, unless the file says.
USUALLY: dict[str, Stuff] = {"concrete": "concrete", "surfacing": "asphalt", "fill": "fill"}


class Weight(Part):
    type: LoadKind = Field(title="Kind")
    name: Line = Field("", title="Description")
    unit_weight_kn_m3: float | None = Field(
        None, ge=14, le=35, title="Unit weight", description="Else the loading set's."
    )
    depth_mm: float | None = Field(
        None,
        ge=5,
        le=30_000,
        title="Depth or height",
        description="In place of the load, which is then worked out.",
    )
    width_mm: float | None = Field(
        None, ge=20, le=60_000, title="Width", description="Of a parapet or a kerb. Leave it out for a layer."
    )
    made_of: Stuff | None = Field(
        None, title="Made of", description="For its density. Surfacing is asphalt, unless you say."
    )

    def check_sizes(self) -> None:
        if self.depth_mm is None:
            for key in ("unit_weight_kn_m3", "width_mm", "made_of"):
                if getattr(self, key) is not None:
                    also = "self_weight or " if key == "unit_weight_kn_m3" else ""
                    raise ValueError(f"{key} goes with {also}depth_mm")
        elif self.made_of and self.unit_weight_kn_m3:
            raise ValueError("give made_of or unit_weight_kn_m3, not both")
        elif not (self.made_of or self.unit_weight_kn_m3 or self.type in USUALLY):
            raise ValueError("say what it is made_of or, for masonry or steel, give unit_weight_kn_m3")
