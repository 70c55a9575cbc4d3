"""The depths, breadths and amounts of steel that shear in a prestressed section depends on."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.bridge.sections import Section
from engine.cs455.prestress.cables import BENEFICIAL, Cable, Stressed, block_depth
from engine.mechanics.stages import Stages
from engine.record import Sheet, Term

#: 8.23 (2).
GROUTED_SHARE = 2 / 3
#: So much of the depth at each face is passed over, where a chamfer or a curve narrows it.
_EDGE = 0.1


def web_breadth(stages: Stages) -> float:
    """Of the precast unit."""
    margin = _EDGE * (stages.unit_bottom - stages.unit_top)
    return max(stages.unit.breadths(stages.unit_top + margin, stages.unit_bottom - margin)[0], 1e-6)


@functools.lru_cache(maxsize=256)
def web_count(section: Section, stages: Stages) -> int:
    """The most pieces that a level line through the precast unit is cut into."""
    unit = section.in_situ and section.in_situ.precast
    shape, offset = (unit, stages.unit_top) if unit else (section.shape, 0)
    return max(len(shape.solid_at((top + bottom) / 2 - offset)) for top, bottom, *_ in stages.unit.bands)


def breadth_at_ducts(
    stages: Stages,
    cables: Sequence[Cable],
    ranges: Sequence[tuple[Any, Any]],
    ungrouted: float = 1,
    grouted: float = GROUTED_SHARE,
) -> Any:
    """The least that 8.23 leaves. `ranges` holds the least and greatest depth of each cable near the section."""
    ducts: dict[str, tuple[Any, Any, Any]] = {}
    for cable, (top, bottom) in zip(cables, ranges, strict=True):
        if (size := cable.given.duct_mm) and cable.given.bond != "external":
            taken = size * (cable.given.ducts_abreast or cable.given.count or 1)
            share = grouted if cable.bonded else ungrouted
            ducts[cable.given.name] = taken * share, top - size / 2, bottom + size / 2
    found: Any = np.inf
    for _, top, bottom in ducts.values():
        taken = sum(width * ((upper < bottom) & (top < lower)) for width, upper, lower in ducts.values())
        for start, end, first, last in stages.unit.bands:
            ends = (np.interp(each, (start, end), (first, last)) for each in (top, bottom))
            found = np.where(
                (start < bottom) & (top < end), np.minimum(found, np.minimum(*ends) - taken), found
            )
    return found


def _mean(weights: Sequence[Any], depths: Sequence[Any]) -> Any:
    """Where nothing is left of the steel, the shallowest depth."""
    whole = sum(weights)
    mean = sum(w * d for w, d in zip(weights, depths, strict=True)) / np.maximum(whole, 1e-12)
    return np.where(whole > 0, mean, np.minimum.reduce(np.broadcast_arrays(*depths)))


def _share_in_tension(state: Stressed, depth: Any) -> Any:
    """A tendon counts wholly at twice the depth of the compression zone or at mid-depth, and not at half of that."""
    forces = {e.given.name: e.given.area_mm2 * e.steel.strength / e.gamma for e in state.cables}
    weaker = min((state.unit, state.topping or state.unit), key=lambda each: each.fcu / each.gamma_mc)
    block = block_depth(replace(state.section, concrete=weaker), sum(forces.values()))
    return np.clip(2 * depth / min(2 * block, state.section.profile.depth / 2) - 1, 0, 1)


@dataclass(frozen=True, eq=False)
class Geometry:
    b: Term
    #: To the centroid of the tendons, to that of the tension steel, and to what the links are anchored round.
    d: Term
    d_s: Term
    d_t: Term
    #: In the tension zone: all that is bonded; and the bars with any rigid bonded tendons.
    bonded_area: Term
    rigid_area: Term
    #: The force that the tension steel can carry.
    capacity: Term
    #: The factored prestress and the strength of the steel in the tension zone, as forces.
    prestress: Term
    strength: Term


def geometry(sheet: Sheet, state: Stressed) -> Geometry:
    layers = state.section.layers
    first = len(layers) - len(state.cables)
    bars, tendons = layers[:first], layers[first:]
    areas = [each.area * each.in_tension for each in bars]
    areas += [
        each.area * np.maximum(_share_in_tension(state, each.depth), each.in_tension) for each in tendons
    ]
    web = web_breadth(state.left)
    b = np.maximum(np.minimum(web, state.web), 1e-6)
    note = "Less the ducts (8.23)." if sheet.keep and b < web else ""
    d = _mean([each.area for each in tendons], [each.depth for each in tendons])
    held = (*bars, *(each for each in tendons if each.pre_tensioned))
    anchors = [each.depth * (each.area * each.in_tension > 0) for each in held]
    rigid = [True] * first + [each.bonded and each.given.form == "bar" for each in state.cables]
    forces = [
        a * np.minimum(e.stress_limit, e.steel.strength / e.gamma) for a, e in zip(areas, layers, strict=True)
    ]
    pulled = sum(area * each.stress for area, each in zip(areas[first:], state.cables, strict=True))
    return Geometry(
        sheet.given("Eq 8.22b", "Breadth of the web", "b", b, "mm", note),
        sheet.given("Eq 8.22e", "Depth to the centroid of the tendons", "d", d, "mm"),
        sheet.given(
            "Eq 8.22f", "Depth to the tension steel", "d_s", _mean(areas, [e.depth for e in layers]), "mm"
        ),
        sheet.given(
            "Eq 8.26", "Depth for the links", "d_t", np.maximum.reduce(np.broadcast_arrays(d, *anchors)), "mm"
        ),
        Term("A_s", sum(area * each.bonded for area, each in zip(areas, layers, strict=True))),
        Term("A_su", sum(area * each for area, each in zip(areas, rigid, strict=True))),
        Term("F_tu", sum(forces)),
        Term("P_f", BENEFICIAL * state.bounds[1] * pulled),
        Term("F_u", np.maximum(sum(a * e.steel.strength for a, e in zip(areas, layers, strict=True)), 1e-9)),
    )
