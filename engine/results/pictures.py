"""The figures from which a page or a report draws its diagrams."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from engine.mechanics.arrays import Floats
from engine.record import Frozen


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


class InfluenceSurface(Frozen):
    """The governing effect for 1 kN at each place, positive where adverse. It is straight between rows."""

    title: str
    unit: str
    along_m: tuple[float, ...]
    across_m: tuple[float, ...]
    #: One row for each of `across_m`.
    ordinates: tuple[tuple[float, ...], ...]


class Segment(Frozen):
    """A piece of the grillage, between two places that are each (along, across)."""

    member: str
    kind: Literal["longitudinal", "transverse", "diaphragm", "cantilever"]
    start_m: tuple[float, float]
    end_m: tuple[float, float]
    #: The breadth of deck that it stands for: across for a longitudinal piece, else along.
    breadth_m: float


class Plan(Frozen):
    nodes: int
    segments: tuple[Segment, ...]
    #: The key of the calculation that lists the members' stiffnesses.
    working: str


class Mark(Frozen):
    """Part of a figure. y runs upward. The role sets how it is drawn, and a label goes by the last point."""

    kind: Literal["line", "area", "dot", "circle", "text", "arrow", "dimension"]
    role: Literal[
        "concrete",
        "steel",
        "guide",
        "resistance",
        "permanent",
        "demand",
        "lost",
        "void",
        "soil",
        "bars",
        "pressure",
    ]
    points: tuple[tuple[float, float], ...]
    label: str = ""
    radius: float = 0


class Figure(Frozen):
    """A plot if it has axes, and then its labels make its key; else a drawing to scale, in mm."""

    title: str
    marks: tuple[Mark, ...]
    #: The titles of x and y, with their units.
    axes: tuple[str, str] | None = None


class TaggedLength(NamedTuple):
    """A defect, as a drawing shows it."""

    from_m: float
    to_m: float
    tag: str
    #: By number; none for all.
    members: Sequence[int] = ()


def plain(values: Floats, places: int = 2) -> tuple[float, ...]:
    return tuple((values.round(places) + 0).tolist())


def diagram(x: Floats, permanent: Floats, traffic: Floats, resistance: Floats) -> Diagram:
    """Each array holds magnitudes by sign, effect and position."""
    moment, shear = (
        Curve(
            permanent=plain(np.where(permanent[0, i] >= permanent[1, i], permanent[0, i], -permanent[1, i])),
            maximum=plain(permanent[0, i] + traffic[0, i]),
            minimum=plain(-permanent[1, i] - traffic[1, i]),
            resistance_positive=plain(resistance[0, i]),
            resistance_negative=plain(-resistance[1, i]),
        )
        for i in (0, 1)
    )
    return Diagram(positions_m=plain(x, 4), moment_knm=moment, shear_kn=shear)
