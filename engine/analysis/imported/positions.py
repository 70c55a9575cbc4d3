"""The sections of an imported member that are checked, and the effects that each is given."""

import bisect
import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.bridge.deterioration import TendonDefect
from engine.bridge.imported import SAME_POSITION, Effect, Signs
from engine.members.member import Member
from engine.members.stations import BESIDE
from engine.members.zones import distinct, widened

Rows = dict[float, list[Effect]]


class Site(NamedTuple):
    x: float
    #: Right over an internal support, the sign of the shear that belongs to this side of it; else 0.
    flow: int = 0


def _sides(member: Member, steps: Sequence[float], position: float) -> list[Site]:
    """Both sides of a position where anything steps there; else the position itself."""
    near = [x for x in steps if abs(x - position) <= SAME_POSITION]
    sides = (
        [x for x in (min(near) - BESIDE, max(near) + BESIDE) if 0 < x < member.length] if near else [position]
    )
    over = len(sides) == 2 and any(each.x in near for each in member.supports())
    return [Site(x, int(np.sign(x - position)) * over) for x in sides]


def _sense(signs: Signs) -> int:
    """The imported shear over the slope of the imported moment."""
    return 1 if (signs.moment == "sagging") == (signs.shear == "sagging_rises") else -1


def _between(first: Effect, last: Effect, x: float, signs: Signs) -> Effect:
    """Straight, but for the moment, which curves as the change in shear says that it must."""
    gap = last.at_m - first.at_m
    part = (x - first.at_m) / gap
    values = {
        key: (1 - part) * getattr(first, key) + part * getattr(last, key)
        for key in ("n_kn", "v_kn", "m_knm", "t_knm")
    }
    values["m_knm"] += _sense(signs) * (first.v_kn - last.v_kn) * gap * part * (1 - part) / 2
    return first.model_copy(update=values | {"at_m": x})


def _interpolated(before: list[Effect], after: list[Effect], x: float, signs: Signs) -> Iterator[Effect]:
    """The alternatives of a case are paired in the order of their shears, and again in that of their moments."""
    for case in dict.fromkeys(each.case for each in before):
        pairs = []
        for key in ("v_kn", "m_knm"):
            sides = [
                sorted((each for each in rows if each.case == case), key=lambda e: (getattr(e, key), e.v_kn))
                for rows in (before, after)
            ]
            ranks = np.linspace(0, 1, max(map(len, sides))).tolist() if all(sides) else []
            pairs += [tuple(side[round(rank * (len(side) - 1))] for side in sides) for rank in ranks]
        yield from (_between(first, last, x, signs) for first, last in dict.fromkeys(pairs))


def _steps(
    member: Member, steps: Sequence[float], rows: Rows, signs: Signs
) -> Iterator[tuple[Site, list[Effect]]]:
    """Where a resistance steps or turns between two positions. Shear jumps over a support, so none may be there."""
    positions = list(rows)
    held = [each.x for each in member.supports() if not each.inward]
    for x in sorted(set(steps)):
        index = bisect.bisect(positions, x)
        if 0 < index < len(positions):
            before, after = positions[index - 1 : index + 1]
            jumps = any(
                before - SAME_POSITION < each < after + SAME_POSITION
                for each in held
                if 0 < each < member.length
            )
            if not jumps and min(x - before, after - x) > SAME_POSITION:
                effects = list(_interpolated(rows[before], rows[after], x, signs))
                yield from ((site, effects) for site in _sides(member, steps, x))


def _unseen(member: Member, steps: Sequence[float], rows: Rows) -> Iterator[tuple[Site, list[Effect]]]:
    """A section or a defect that holds no position takes the effects of the nearest on each side."""
    seen = [site.x for x in rows for site in _sides(member, steps, x)]
    broken = [widened(e) for e in member.defects.values() if isinstance(e, TendonDefect)]
    edges = distinct([x for e in broken for x in (e.from_m, e.to_m)], member.length, member.zones.edges)

    def state(piece: tuple[float, float]) -> object:
        zone = member.zones.at(middle := sum(piece) / 2)
        return zone.builder, zone.damage, [each.from_m < middle < each.to_m for each in broken]

    for _, alike in itertools.groupby(itertools.pairwise(edges), state):
        pieces = list(alike)
        start, end = pieces[0][0], pieces[-1][1]
        if not any(start <= x < end or x == end == member.length for x in seen):
            for x in (*[x for x in rows if x < end][-1:], *[x for x in rows if x >= end][:1]):
                yield from ((Site(edge), rows[x]) for edge in (start + 2e-5, end - 2e-5))


def sites(
    member: Member, steps: Sequence[float], rows: Rows, signs: Signs
) -> Iterator[tuple[Site, list[Effect]]]:
    """`steps` are where a resistance steps or turns. `rows` is by position, in order."""
    yield from ((site, effects) for x, effects in rows.items() for site in _sides(member, steps, x))
    yield from _unseen(member, steps, rows)
    yield from _steps(member, steps, rows, signs)


def net_of_haunch(rows: list[Effect], taper: float, signs: Signs) -> list[Effect]:
    """With the shear that a haunch leaves to its web (5.4.1)."""
    taper *= _sense(signs)
    return [e.model_copy(update={"v_kn": e.v_kn - taper * e.m_knm}) for e in rows] if taper else rows
