"""What a result says of the materials, the defects and the supports."""

from typing import Literal

from engine.cs455.strength_record import Statistics
from engine.record import Frozen


class Reaction(Frozen):
    """Factored, in kN and upward, each as (least, greatest). Peaks at different bearings do not coexist."""

    #: From 1 at the left end. Hinges are numbered apart from supports.
    support: int
    hinge: bool = False
    #: The member over the bearing, from 1; None for the whole support.
    member: int | None = None
    position_m: float
    across_m: float | None = None
    permanent_kn: tuple[float, float]
    #: By level, fire engines included.
    traffic_kn: dict[str, tuple[float, float]]

    @property
    def title(self) -> str:
        return f"{'Hinge' if self.hinge else 'Support'} {self.support}"


class MaterialResult(Frozen):
    name: str
    type: str
    basis: Literal["characteristic", "worst_credible"]
    strength_mpa: float
    #: Such as "As specified", "Limited by 3.8.2" or "6 cores, known coefficient of variation".
    origin: str
    #: Partial factors by symbol, such as `gamma_mc`.
    factors: dict[str, float]
    working: str
    statistics: Statistics | None = None
    method: str = ""


class DefectResult(Frozen):
    """How one entry of the bridge file's `deterioration` was modelled."""

    index: int
    title: str
    from_m: float
    to_m: float
    effect: str
    working: str
