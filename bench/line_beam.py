"""Envelopes and sections, beside pycba and structuralcodes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from bench._timing import seconds
from engine.bridge import bridge_from_data
from engine.cs455.moment import moment_resistances
from engine.cs455.section import Section
from engine.mechanics.beam import Beam
from engine.mechanics.envelope import envelope
from engine.members.materials import resolve_materials
from engine.members.sections import SectionBuilder
from engine.record import SILENT

SPANS, AXLES, SPACINGS = [15, 20, 15], [60, 115, 75, 75, 75], [3, 4.2, 1.35, 1.35]
BATCH = 500


def _best(work: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    """The least processor time in ms, and the answer."""
    return 1e3 * seconds(work, repeats), work()


def _report(title: str, ours: float, theirs: float, target: float) -> None:
    met = "met" if theirs / ours >= target else "not met"
    print(
        f"{title}: {ours:.3g} ms against {theirs:.3g} ms, {theirs / ours:.1f} times as fast (target {target:g}, {met})"
    )


def pycba_lorry() -> float:
    import pycba

    analysis = pycba.BridgeAnalysis()
    analysis.add_bridge(SPANS, 30e6, [-1, 0] * (len(SPANS) + 1))
    analysis.add_vehicle(np.array(SPACINGS), np.array(AXLES))
    return float(analysis.run_vehicle(0.1).Mmax.max())


def _tees() -> list[Section]:
    """Tee beams in 30 MPa concrete whose flanges differ, each with eight 32 mm bars of grade 460."""
    data: dict[str, Any] = {
        "format": 1,
        "materials": {
            "c": {"type": "concrete", "fcu_mpa": 30, "basis": "characteristic"},
            "s": {"type": "reinforcement", "fy_mpa": 460, "basis": "characteristic"},
        },
    }
    found = []
    for index in range(BATCH):
        shape = {
            "type": "tee",
            "flange_width_mm": 1500 - index,
            "flange_depth_mm": 200,
            "web_width_mm": 400,
            "depth_mm": 1000,
        }
        bars = [{"name": "main", "diameter_mm": 32, "count": 8, "depth_mm": 905, "steel": "s"}]
        bridge = bridge_from_data(
            data | {"sections": {"t": {"member": "beam", "shape": shape, "concrete": "c", "bars": bars}}}
        )
        builder = SectionBuilder("t", bridge.sections["t"], resolve_materials(bridge, ["t"], dated=False))
        found.append(builder.build(SILENT, "sagging", builder.sound()))
    return found


def _fibre_section() -> Any:
    """The first of the tees, with the same curves. It keeps its mesh from one solution to the next."""
    from shapely import Polygon
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement_line
    from structuralcodes.materials.basic import GenericMaterial
    from structuralcodes.materials.constitutive_laws import ParabolaRectangle, UserDefined
    from structuralcodes.sections import BeamSection

    design = 460 / 1.05
    concrete = GenericMaterial(2400, ParabolaRectangle(0.67 * 20, -2.44e-4 * 20**0.5))
    steel = GenericMaterial(
        7850, UserDefined([0, 0.8 * design / 2e5, 0.002 + design / 2e5, 1], [0, 0.8 * design, design, design])
    )
    right = [(750, 0), (750, -200), (200, -200), (200, -1000)]
    shape = SurfaceGeometry(
        Polygon([*right, *((-x, y) for x, y in reversed(right))]), concrete, concrete=True
    )
    return BeamSection(
        add_reinforcement_line(shape, (-160, -905), (160, -905), 32, steel, n=8), integrator="fiber"
    )


def main() -> None:
    peer, peak = _best(pycba_lorry, 5)
    ours, found = _best(lambda: envelope(Beam([0, 15, 35, 50], 50), AXLES, SPACINGS), 200)
    _report("Envelope, both directions, beside one pass of pycba", ours, peer, 100)
    print(f"  greatest moment {found.moment_max.moment:.1f} kNm; pycba {peak:.1f} kNm")

    tees, fibres = _tees(), _fibre_section()
    theirs, strength = _best(fibres.section_calculator.calculate_bending_strength, 20)
    ours, moments = _best(lambda: moment_resistances(tees, "strain_compatibility"), 10)
    _report(f"Tee beam in a batch of {BATCH}, beside structuralcodes' fibres", ours / BATCH, theirs, 30)
    print(
        f"  moment resistance {moments[0] / 1e6:.1f} kNm; structuralcodes {abs(strength.m_y) / 1e6:.1f} kNm"
    )
