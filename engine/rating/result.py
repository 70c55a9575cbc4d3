"""The result of a rating. It holds everything that a page or report prints, so that neither calculates.

Positions are in m from the left end of the deck. Sagging moment is positive, and so is shear beside a span's
left support. Effects include γfL and γf3. Capacity factors and adequacies are rounded down to three places.
"""

from typing import Literal

from engine.cs455.strength_record import Statistics
from engine.record import Calculation, Frozen, Notice

Verdict = Literal["pass", "fail"]


class PlacedAxle(Frozen):
    at_m: float
    #: As the loading set gives it, before any factor.
    load_kn: float
    #: The impact factor on the critical axle, else 1.
    factor: float = 1.0


class PlacedVehicle(Frozen):
    """Axles are listed from the front; some may be off the deck."""

    name: str
    heading: Literal["left", "right"]
    axles: tuple[PlacedAxle, ...]
    overhang_m: float
    #: Below 1 only where the worst case lies between two arrangements, each of which then takes a share.
    share: float = 1.0


class Traffic(Frozen):
    kind: Literal["single", "convoy"]
    description: str
    vehicles: tuple[PlacedVehicle, ...]


class Outcome(Frozen):
    """One check at its worst place. Resistance and effects are in `unit`, positive in the sense checked."""

    capacity_factor: float
    verdict: Verdict
    #: `moment`, `shear`, …
    effect: str
    #: Such as "Sagging moment" or "Shear within 3d of a support".
    check: str
    clause: str
    member: str
    section: str
    position_m: float
    #: Such as "Span 1, 3.65 m from the left end".
    place: str
    unit: str
    resistance: float
    permanent_effect: float
    traffic_effect: float
    #: Resistance over the sum of the permanent and traffic effects.
    adequacy: float
    traffic: Traffic


class Curve(Frozen):
    """Factored demand and resistance at each of `Diagram.positions_m`."""

    permanent: tuple[float, ...]
    #: Permanent and traffic effects together.
    maximum: tuple[float, ...]
    minimum: tuple[float, ...]
    resistance_positive: tuple[float, ...]
    #: Zero or less. Both resistances are for the case that gives the peak demand.
    resistance_negative: tuple[float, ...]


class Diagram(Frozen):
    """Positions ascend, and repeat where something steps."""

    positions_m: tuple[float, ...]
    moment_knm: Curve
    shear_kn: Curve


class InfluenceLine(Frozen):
    """The governing effect at the governing place, for 1 kN at each position."""

    title: str
    unit: str
    positions_m: tuple[float, ...]
    ordinates: tuple[float, ...]


class LevelResult(Outcome):
    """The check that governs a level."""

    title: str
    #: Keys of `RatingResult.calculations`, in reading order. Levels share those that they have in common.
    working: tuple[str, ...]
    #: The worst moment and the worst shear in each member.
    members: tuple[Outcome, ...]
    diagram: Diagram
    influence: InfluenceLine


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


class Sensitivity(Frozen):
    """CS 455 A2.5: each level's capacity factor as the section loss at one defect varies."""

    defect_index: int
    title: str
    recorded_loss_pct: float
    losses_pct: tuple[float, ...]
    capacity_factors: dict[str, tuple[float, ...]]
    #: Rounded down. 0 if the level fails with no loss; None if it passes with all of the steel lost.
    failing_loss_pct: dict[str, float | None]


class LoadingStamp(Frozen):
    name: str
    version: str
    hash: str
    confirmed: bool


class RatingResult(Frozen):
    format: Literal[1] = 1
    engine_version: str
    input_hash: str
    loading: LoadingStamp
    reference: str
    name: str
    #: The heaviest level that passes, or `none`. `engine.loading.LEVEL_TITLES` has the words for it.
    rating: str
    #: The level whose check decides the rating: the lightest that fails, or normal traffic if none does.
    deciding_level: str
    levels: dict[str, LevelResult]
    fire_engines: dict[str, LevelResult]
    warnings: tuple[Notice, ...]
    #: Required checks that were not made. They belong on the first page.
    not_assessed: tuple[Notice, ...]
    #: What the calculation took to be true.
    assumptions: tuple[Notice, ...]
    #: Where the standard's text allows two readings, and which was taken.
    readings: tuple[Notice, ...]
    #: Methods that CS 455 makes subject to technical approval.
    technical_approval: tuple[Notice, ...]
    materials: tuple[MaterialResult, ...]
    defects: tuple[DefectResult, ...]
    sensitivity: tuple[Sensitivity, ...]
    calculations: dict[str, Calculation]
