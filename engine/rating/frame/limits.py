"""Every pair of limits at every station of a frame, as arrays."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from engine.analysis.frame.analysis import Station
from engine.checks.axial import axial_limits
from engine.checks.axial_shear import with_compression
from engine.checks.check import Check
from engine.checks.interaction import outlines
from engine.checks.member import MemberChecks
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LIMIT, M, N, T, V
from engine.members.member import Member
from engine.members.sections import FACES
from engine.members.stations import BESIDE, Stations

#: The slopes of moment against compression for which traffic is tabulated, as shares of the depth.
_SLOPES = np.array([-0.5, 0, 0.5])


def clear_of_joints(member: Member, x: float) -> float:
    """The nearest position that is not within a joint."""
    span = member.span_at(x)
    assert span.left and span.right
    start, end = (
        e.x + way * (e.given.bearing_edge_mm / 1e3 + BESIDE) for e, way in ((span.left, 1), (span.right, -1))
    )
    return min(max(x, start), end)


def stations_of(checks: MemberChecks, *, at_centres: bool, upright: bool) -> Floats:
    """Within a joint, no more than its centre is checked, and only in bending.

    Earth takes most of a wall's resistance, so what is left varies quickly, and its stations are closer.
    """
    member = checks.member
    faces = [e.x + way * e.given.bearing_edge_mm / 1e3 for e in member.supports() for way in (-1, 1)]
    x = checks.stations(faces).closer(4 if upright else 2).x
    clear = np.abs([clear_of_joints(member, each) for each in x.tolist()] - x) < BESIDE / 2
    centres = np.abs(np.subtract.outer(x, member.layout.supports)).min(axis=1) < 2 * BESIDE
    found: Floats = x[clear | (centres & at_centres)]
    return found


class Pair(NamedTuple):
    station: int
    #: None for a straight line within the curve of moment against axial force.
    check: Check | None
    number: int


def directions(depths: Floats) -> Floats:
    """By station, direction and action: ±V, ±N, ±ΔM, and ±M with each of three multiples of N."""
    found = np.zeros((len(depths), 12, LIMIT))
    for index, action in enumerate((V, N, T)):
        found[:, 2 * index : 2 * index + 2, action] = 1, -1
    found[:, 6:, M], found[:, 6:, N] = np.repeat([1, -1], 3), np.outer(depths, np.tile(_SLOPES, 2))
    return found


def _made_of(weights: Floats, depths: Floats) -> Floats:
    """Multiples of the `directions`, none negative, that add up to the weights. So their peaks bound its own."""
    moment, reach = np.abs(weights[..., M]), _SLOPES[-1] * depths[:, None]
    slope = (weights[..., N] / np.maximum(moment * reach, 1e-12)).clip(-1, 1)
    signed = weights[..., V], weights[..., N] - moment * slope * reach, weights[..., T]
    parts = [np.maximum(sign * each, 0) for each in signed for sign in (1, -1)]
    shares = (-slope).clip(0), 1 - np.abs(slope), slope.clip(0)
    return np.stack(
        [*parts, *((sign * weights[..., M]).clip(0) * e for sign in (1, -1) for e in shares)], axis=-1
    )


class FrameLimits:
    def __init__(
        self,
        members: Sequence[Member],
        stations: Sequence[Station],
        depths: Floats,
        wanted: Callable[[Station], bool],
    ) -> None:
        """`depths` are those that the `directions` were made with."""
        self.pairs, limits, groups = list[Pair](), list[Floats](), list[tuple[str, str]]()
        for index, member in enumerate(members):
            own = [
                (i, e.x, clear_of_joints(member, e.x))
                for i, e in enumerate(stations)
                if e.member == index and wanted(e)
            ]
            if not own:
                continue
            x = sorted({each for _, _, each in own})
            along = MemberChecks(member, axial=True).each_station(Stations.apart(x, range(len(x))))
            shears = {
                at: [with_compression(e) for e in each if e.effect != "moment"]
                for at, each in zip(x, along, strict=True)
            }
            curves = outlines([member.section(at, face) for at in x for face in FACES])
            bending = {at: axial_limits(member, [curves[member.section(at, e)] for e in FACES]) for at in x}
            for station, place, at in own:
                made: list[tuple[Check | None, Floats]] = [(None, bending[at])]
                made += [(each, each.limits) for each in shears[at] if abs(place - at) < BESIDE]
                for check, rows in made:
                    limits.append(rows)
                    self.pairs += [Pair(station, check, number) for number in range(len(rows))]
                    kinds = (
                        [check.effect] * len(rows)
                        if check
                        else np.where(rows[:, 0, M] < 0, "hogging", "moment")
                    )
                    groups += [(member.span_at(at).name, str(each)) for each in kinds]
        every = np.concatenate(limits)
        #: By pair, first or second, and action.
        self.weights, self.resistances = every[..., :LIMIT], every[..., LIMIT]
        self.station = np.array([each.station for each in self.pairs])
        self.made_of = _made_of(self.weights, depths[self.station])
        #: Each member and effect, and by pair the index of its own.
        self.groups = [*dict.fromkeys(groups)]
        self.group = np.array([*map({each: i for i, each in enumerate(self.groups)}.__getitem__, groups)])

    def greatest(self, alternatives: Floats) -> Floats:
        """By pair and limit, from effects by alternative, station and action."""
        found: Floats = np.einsum("pca,wpa->wpc", self.weights, alternatives[:, self.station]).max(axis=0)
        return found

    def at_most(self, peaks: Floats) -> Floats:
        """By pair and limit, from the greatest effect by station and direction."""
        found: Floats = np.einsum("pcd,pd->pc", self.made_of, peaks[self.station])
        return found
