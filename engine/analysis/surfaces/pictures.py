"""An influence surface, or a line along it, as a result holds it."""

from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.surfaces import Surfaces
from engine.place import Place
from engine.results.pictures import InfluenceLine, InfluenceSurface, plain

#: Rows of a surface hold about this many ordinates.
_ORDINATES = 40


def _samples(surface: Surfaces) -> Floats:
    return surface.basis.samples(max(_ORDINATES // len(surface.basis.edges), 1))


def _unit(unit: str) -> str:
    return f"{unit} for 1 kN" if "/" in unit else f"{unit}/kN"


def influence_surface(surface: Surfaces, title: str, unit: str) -> InfluenceSurface:
    along = _samples(surface)
    return InfluenceSurface(
        title=title,
        unit=_unit(unit),
        along_m=plain(along, 4),
        across_m=plain(surface.knots, 4),
        ordinates=tuple(plain(row, 5) for row in surface.lines(along)[:, 0].T),
    )


def influence_line(surface: Surfaces, sign: float, what: str, place: Place, unit: str) -> InfluenceLine:
    """For a load on the member's own centre line. `sign` gives it the signs of the diagrams."""
    along, across = _samples(surface), place.across or 0
    return InfluenceLine(
        title=f"{what} at {place.along:.2f} m, for a load on {place.member.lower()}",
        unit=_unit(unit),
        positions_m=plain(along, 4),
        ordinates=plain(sign * surface.ordinates(along, 0 * along + across)[:, 0], 5),
    )
