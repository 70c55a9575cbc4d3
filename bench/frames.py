"""A box's whole rating, beside the time that anaStruct takes to move one lorry across the same frame."""

import functools
import itertools
import resource
from typing import Any

import numpy as np

from bench._timing import fixture, seconds
from engine.loading import default_loading
from engine.rating import rate
from engine.rating.assessment import build_deck

#: Vehicle C, and the elements in each member.
AXLES, OFFSETS, _PARTS = (59, 113, 74, 74, 74), np.array([0, 3, 7.2, 8.55, 9.9]), 16


def _their_box(span: float, height: float) -> Any:
    """The culvert, with a base that rests on its corners. The roof's elements come first."""
    from anastruct import SystemElements

    corners, system = (
        np.array([(0, height), (span, height), (span, 0), (0, 0), (0, height)]),
        SystemElements(),
    )
    for (start, end), depth in zip(itertools.pairwise(corners), (0.35, 0.3) * 2, strict=True):
        for first, last in itertools.pairwise(np.linspace(start, end, _PARTS + 1).tolist()):
            system.add_element([first, last], EA=3e7 * depth, EI=3e7 * depth**3 / 12)
    left, right = (system.find_node_id([x, 0]) for x in (0, span))
    assert left and right
    system.add_support_hinged(left)
    system.add_support_roll(right)
    return system


def _their_moment(span: float, height: float, load: float) -> float:
    """At the middle of the roof, under a uniform load on it and the same pressure under the base."""
    system = _their_box(span, height)
    for first, way in ((1, -1), (2 * _PARTS + 1, 1)):
        system.q_load(way * load, [*range(first, first + _PARTS)], "y")
    system.solve()
    return float(abs(system.get_element_results(_PARTS // 2, verbose=True)["M"][-1]))


def _their_lorry(span: float, height: float) -> float:
    """In steps of 0.1 m, with each axle on the nearest node of the roof."""
    system, most = _their_box(span, height), 0.0
    for position in np.arange(-OFFSETS[-1], span, 0.1):
        at = position + OFFSETS
        loads = {
            1 + round(x / span * _PARTS): load for x, load in zip(at, AXLES, strict=True) if 0 <= x <= span
        }
        if loads:
            system.remove_loads()
            system.point_load([*loads], Fy=[*loads.values()])
            system.solve()
            most = max(most, *system.get_element_result_range("moment"))
    return most


def main() -> None:
    described = fixture("box-culvert")
    traffic = described.traffic.model_copy(update={"special_vehicles": ()})
    box = described.model_copy(update={"deterioration": (), "traffic": traffic})
    ours = seconds(lambda: rate(box), 3)
    print(f"A box: {ours:.2f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    for name in ("box-culvert", "portal", "arch"):
        bridge = fixture(name)
        print(f"  {name}.yaml as it stands: {seconds(functools.partial(rate, bridge), 2):.2f} s")
    theirs = seconds(lambda: _their_lorry(4.3, 2.85), 2)
    print(f"anaStruct moves one lorry in {theirs:.2f} s; the box takes {ours / theirs:.2f} times as long")
    deck = build_deck(box, default_loading())
    assert deck
    moment = dict(deck.analysed(2.15, 2.85, None).loads["services"])["moment_knm"]
    print(
        f"  services give {moment:.3f} kNm at the middle of the roof; anaStruct {_their_moment(4.3, 2.85, 2):.3f}"
    )
