"""Traffic as it was placed on the deck."""

from typing import Literal

from engine.record import Frozen


class PlacedAxle(Frozen):
    at_m: float
    #: As the loading set gives it, before any factor.
    load_kn: float
    #: Impact on the critical axle, else 1. On a special vehicle, its dynamic and overload factors.
    factor: float = 1.0


class PlacedVehicle(Frozen):
    """Axles are listed from the front; some may be off the deck."""

    name: str
    heading: Literal["left", "right"]
    axles: tuple[PlacedAxle, ...]
    overhang_m: float
    #: Below 1 only where the worst case lies between two arrangements, each of which then takes a share.
    share: float = 1.0
    #: Whether it only accompanies the load that the factor multiplies.
    accompanying: bool = False
    lane_factor: float = 1.0
    #: On a grillage, its centre line, along which its axles' positions are measured.
    across_m: float | None = None
    #: On a grillage, each wheel's distance from that line. Axles are square to the edges of the deck.
    wheels_m: tuple[float, ...] = ()


class PlacedLoad(Frozen):
    """A load spread over a length or an area, before any factor. A knife edge has no length."""

    kind: Literal["lane", "knife_edge", "remaining_area", "footway"]
    from_m: float
    to_m: float
    load: float
    unit: Literal["kN", "kN/m", "kN/m²"]
    accompanying: bool = False
    lane_factor: float = 1.0
    #: On a grillage, from and to.
    across_m: tuple[float, float] | None = None


class Traffic(Frozen):
    kind: Literal["single", "convoy", "accidental", "lane_load", "special", "crowd", "none"]
    description: str
    vehicles: tuple[PlacedVehicle, ...] = ()
    loads: tuple[PlacedLoad, ...] = ()


NO_TRAFFIC = Traffic(kind="none", description="")
