"""The unfactored effects of each permanent load at one place, which `spanrate analyse` gives."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from engine.record import Frozen


class LoadEffects(Frozen):
    """Sagging, and compression, are positive. Shear is positive where the sagging moment rises along the member."""

    moment_knm: float
    shear_kn: float
    axial_kn: float = 0.0
    #: On a grillage or an imported member.
    torque_knm: float | None = None
    #: The sum of the upward reactions. Imported effects have none.
    reaction_kn: float | None = None


class PlateEffects(Frozen):
    """For each metre, in the file's axes and with the signs of CS 455 Equation 6.2.1."""

    mx_knm_m: float
    my_knm_m: float
    mxy_knm_m: float
    vx_kn_m: float
    vy_kn_m: float
    reaction_kn: float


class Analysed(Frozen):
    member: str
    #: Along that member.
    position_m: float
    across_m: float | None = None
    #: By each load's name, or its type if it has none.
    loads: Mapping[str, LoadEffects | PlateEffects]


Effects = TypeVar("Effects", LoadEffects, PlateEffects)


def by_name(loads: Iterable[tuple[str, Effects]]) -> dict[str, Effects]:
    """Loads with the same name are added together."""
    found: dict[str, Effects] = {}
    for name, each in loads:
        before = dict(found.get(name, {}))
        sums = {key: round(value + (before.get(key) or 0), 6) + 0 for key, value in each if value is not None}
        found[name] = each.model_copy(update=sums)
    return found
