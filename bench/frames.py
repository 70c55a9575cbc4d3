"""A box's whole rating, beside the time that anaStruct takes to move one lorry across the same frame."""

import functools
import itertools
import resource

import numpy as np

from bench._timing import fixture, seconds
from engine.rating import rate

#: Vehicle C, and the elements in each member.
_AXLES, _OFFSETS, _PARTS = (59, 113, 74, 74, 74), np.array([0, 3, 7.2, 8.55, 9.9]), 16


def _their_lorry(span: float, height: float) -> float:
    """In steps of 0.1 m, with each axle on the nearest node of the roof, and a base that rests on its corners."""
    from anastruct import SystemElements

    corners, most = np.array([(0, height), (span, height), (span, 0), (0, 0), (0, height)]), 0.0
    system = SystemElements()
    for start, end in itertools.pairwise(corners):
        for first, last in itertools.pairwise(np.linspace(start, end, _PARTS + 1).tolist()):
            system.add_element([first, last])
    system.add_support_hinged(system.find_node_id([0, 0]))
    system.add_support_roll(system.find_node_id([span, 0]))
    for position in np.arange(-_OFFSETS[-1], span, 0.1):
        at = position + _OFFSETS
        loads = {
            1 + round(x / span * _PARTS): load for x, load in zip(at, _AXLES, strict=True) if 0 <= x <= span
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
