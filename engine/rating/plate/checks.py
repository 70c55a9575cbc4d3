"""Which checks are made at each site of a plate."""

import functools
import math
from collections.abc import Callable, Iterator

import numpy as np

from engine.analysis.plate.layout import Cell
from engine.analysis.plate.sites import MomentSite, PlateSite, Reach, ShearSite, Sites
from engine.checks.check import Check
from engine.checks.directions import DirectionCheck, weakest_bars
from engine.checks.slab_shear import Near, slab_shear_checks
from engine.members.sections import FACES

#: The directions of shear that are tried, from a site's own. Between two, no more than 2% is missed.
_TURNS = np.arange(0, 360, 22.5)
_ALONG_AN_EDGE = np.array([0.0, 180.0])


def _position(cell: Cell, along: float) -> float:
    """Only bond makes a resistance vary within a cell."""
    varies = any(each.member.anchorages.detailed for each in cell.layers)
    return cell.within(round(along, 2) if varies else (cell.start + cell.end) / 2)


@functools.lru_cache(1024)
def _bending(cell: Cell, x: float) -> list[DirectionCheck]:
    """An overhang that spans one way can only hog."""
    found = []
    for face in FACES[cell.one_way :]:
        bars = tuple(
            weakest_bars([each.member], min(max(x, cell.start + 4e-3), cell.end - 4e-3), face, each.angle)
            for each in cell.layers
        )
        found.append(
            DirectionCheck(bars, face, ((bars[0].angle,) * 2,))
            if cell.one_way
            else DirectionCheck(bars, face)
        )
    return found


def _near(reach: Reach, along: float | None, *, toward: bool) -> Near:
    """Its distance is rounded up, and any place `along` stands for its own, so that like sites share their checks."""
    end = (reach.bearing.end, round(reach.along, 2) if along is None else along) if reach.at_an_end else None
    return Near(10 * math.ceil(100 * reach.distance - 1e-6), toward and reach.touches, end, reach.simple)


def _shear(sites: Sites, site: ShearSite, cell: Cell) -> Iterator[Check]:
    turns = _ALONG_AN_EDGE if site.edge_width or cell.one_way else _TURNS
    reaches, x = sites.reaches(site, site.angle + turns), _position(cell, site.place.along)
    uniform = all(len(e.member.steps) == 2 and not e.member.anchorages.detailed for e in cell.layers)
    for index, turn in enumerate(turns.tolist()):
        both = reaches[index], reaches[index - len(turns) // 2]
        supports = tuple(
            _near(each, x if uniform else None, toward=not number) for number, each in enumerate(both) if each
        )
        yield from slab_shear_checks(
            cell.layers, x, round(site.angle, 6), turn, supports, bool(site.edge_width)
        )


def plate_checks(
    sites: Sites, cell_for: Callable[[PlateSite], Cell | None]
) -> Iterator[tuple[PlateSite, Check]]:
    """`cell_for` gives a site's cell with the damage that is wanted, or None if it need not be checked."""
    for site in sites.every:
        if not (cell := cell_for(site)):
            continue
        if isinstance(site, MomentSite):
            yield from ((site, each) for each in _bending(cell, _position(cell, site.place.along)))
        elif isinstance(site, ShearSite):
            yield from ((site, each) for each in _shear(sites, site, cell))
