"""Where the shear resistance steps as a tendon rises or falls, though the section stays the same."""

import numpy as np

from engine.cs455.prestress.shear import shear_basis
from engine.mechanics.arrays import Floats
from engine.members.prestress.state import Prestress
from engine.members.sections import FACES
from engine.members.stations import stations_between
from engine.members.zones import Zone, distinct
from engine.record import SILENT

#: An interval is divided into so many parts, so many times, while a figure changes by over this share within it.
_PARTS, _ROUNDS, _STEP = 8, 3, 0.005


def _figures(prestress: Prestress, zone: Zone, x: Floats) -> Floats:
    """More of each is stronger: the web beside the ducts (8.23), the links that count (8.25.1), and Eq 8.22f.

    Then whether Equation 8.22b gives anything, since it plunges to nil as the centroid comes into tension; and whether
    Equations 8.22e and 8.22f have a moment, however small, since with one they have no limit near a point of no moment.
    """
    found = []
    for face in FACES:
        basis = shear_basis(SILENT, prestress.sections.states(zone, x, face))
        first, second = basis.cracked[0], basis.cracked[-1]
        lower = second.applies & (second is not first)
        links = basis.links.value / np.minimum(basis.shape.d_t.value, basis.state.joint_depth).clip(1)
        found += [basis.shape.b.value, links, lower, basis.uncracked.value > 0]
        found += [first.moment.value > 0, lower & (second.moment.value > 0)]
    return np.array(np.broadcast_arrays(*found), dtype=float)


def steps(prestress: Prestress) -> list[float]:
    """Each is on the weaker side, within about a millimetre."""
    member, found = prestress.member, list[float]()
    if not any(run.line or run.given.stressing for run in prestress.runs):
        return found
    # A tendon is at its highest or lowest at a point of its profile, so a short step lies about one.
    turns = [each.at_m for run in prestress.runs for each in run.given.profile]
    edges = [*member.zones.edges, *prestress.edges, *turns, *member.layout.supports]
    stations = stations_between(member.layout, distinct(edges, member.length))
    starts = np.flatnonzero(stations.linked)
    for zone, rows in member.zones.each(stations.x[starts]):
        if not zone.builder.given.tendons:
            continue
        low, high = stations.x[starts[rows]], stations.x[starts[rows] + 1]
        for parts in (2, *[_PARTS] * _ROUNDS):
            x = np.linspace(low, high, parts + 1).T
            figures = _figures(prestress, zone, x.ravel()).reshape(-1, *x.shape)
            rise = np.diff(figures) / np.maximum(figures[..., 1:], figures[..., :-1]).clip(1e-9)
            falls, rises = (rise < -_STEP).any(axis=0), (rise > _STEP).any(axis=0)
            low, high = x[:, :-1][falls | rises], x[:, 1:][falls | rises]
            if not len(low):
                break
        found += [*x[:, 1:][falls].tolist(), *x[:, :-1][rises].tolist()]
    return found
