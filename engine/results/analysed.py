"""The unfactored effects of each permanent load at one place, which `spanrate analyse` gives."""

from collections.abc import Iterable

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


class Analysed(Frozen):
    member: str
    #: Along that member.
    position_m: float
    across_m: float | None = None
    #: By each load's name, or its type if it has none.
    loads: dict[str, LoadEffects]


def by_name(loads: Iterable[tuple[str, LoadEffects]]) -> dict[str, LoadEffects]:
    """Loads with the same name are added together."""
    sums: dict[str, dict[str, float]] = {}
    for name, each in loads:
        own = sums.setdefault(name, {})
        own |= {key: own.get(key, 0) + value for key, value in each if value is not None}
    return {name: LoadEffects(**{k: round(v, 6) + 0 for k, v in own.items()}) for name, own in sums.items()}
