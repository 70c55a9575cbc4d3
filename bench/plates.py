"""A skew slab as a plate and plastically, beside the time that PyNite takes to move one lorry across it."""

import resource
from pathlib import Path

import numpy as np

from bench._timing import seconds
from bench.frames import AXLES, OFFSETS
from engine.analysis.plate.collapse import collapse
from engine.bridge import read_bridge
from engine.loading import default_loading
from engine.rating import rate

_FILE = Path(__file__).parents[1] / "tests/cases/plate-skew.yaml"
#: The slab's span along the road, its width and the shift of its far edge, in m; and the elements each way.
_SPAN, _WIDTH, _SHIFT, _ALONG, _ACROSS = 12, 7, 9.997, 24, 14


def _their_lorry() -> float:
    """In steps of 0.5 m along one lane, with each wheel on the nearest node. It gives the greatest moment."""
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("concrete", 3e7, 1.25e7, 0.2, 0)
    for i, j in np.ndindex(_ALONG + 1, _ACROSS + 1):
        model.add_node(f"{i},{j}", _SPAN * i / _ALONG + _SHIFT * j / _ACROSS, _WIDTH * j / _ACROSS, 0)
        model.def_support(f"{i},{j}", True, True, i in (0, _ALONG), False, False, True)
    for i, j in np.ndindex(_ALONG, _ACROSS):
        corners = (f"{i + a},{j + b}" for a, b in ((0, 0), (1, 0), (1, 1), (0, 1)))
        model.add_quad(f"{i},{j}", *corners, 0.48, "concrete")
    cases = [f"{each:g}" for each in np.arange(-OFFSETS[-1], _SPAN + _SHIFT, 0.5)]
    for case in cases:
        model.add_load_combo(case, {case: 1})
        for (load, offset), j in ((each, j) for each in zip(AXLES, OFFSETS, strict=True) for j in (5, 9)):
            if 0 <= (i := round((float(case) + offset - _SHIFT * j / _ACROSS) * _ALONG / _SPAN)) <= _ALONG:
                model.add_node_load(f"{i},{j}", "FZ", -load / 2, case)
    model.analyze_linear(check_stability=False)
    middle = model.quads[f"{_ALONG // 2},{_ACROSS // 2}"]
    return float(max(np.abs(middle.moment(0, 0, combo_name=case)).max() for case in cases))


def _memory() -> str:
    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"


def main() -> None:
    bridge = read_bridge(_FILE.read_bytes())
    assert bridge.deck
    ours = seconds(lambda: rate(bridge), 3)
    print(f"A plate at 55° of skew: {ours:.2f} s, {_memory()}")
    plastic = bridge.model_copy(update={"deck": bridge.deck.model_copy(update={"plastic": True})})
    print(f"  plastically at every level: {seconds(lambda: rate(plastic), 1):.1f} s, {_memory()}")
    print(f"  one collapse: {seconds(lambda: collapse(bridge, 'surfacing', default_loading()), 1):.2f} s")
    theirs = seconds(_their_lorry, 1)
    print(f"PyNite moves one lorry in {theirs:.1f} s; the plate takes {ours / theirs:.2f} times as long")
