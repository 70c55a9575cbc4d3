"""A frame as bars in the plane of X and Z."""

import numpy as np

from engine.analysis.frame.analysis import FrameAnalysis
from engine.export.model import RIGID, RX, RY, RZ, UX, UY, UZ, AtNode, Bar, Model, OnBar, Section
from engine.mechanics.arrays import Floats
from engine.mechanics.frame import FrameLoads
from engine.rating.frame.findings import Shown


class _Forces(FrameAnalysis):
    """It combines loads just as the analysis does, but keeps their forces in place of their effects."""

    def __init__(self, analysis: FrameAnalysis, ground: int) -> None:
        vars(self).update({key: each for key, each in vars(analysis).items() if key != "soils"})
        self.ground = ground

    def effects(self, *loads: FrameLoads) -> Floats:
        """By load case; by element and then node; and along X and Y."""
        frame, pressure = self.frames[self.ground], not self.moduli[self.ground]
        balanced = (self.mesh.balanced(frame, each, pressure=pressure) for each in loads)
        return np.concatenate([np.hstack([each.spread, each.at_nodes[..., :2]]) for each in balanced])


def _add(model: Model, title: str, factor: float, forces: Floats, *, permanent: bool) -> None:
    case, count = model.case(title, factor, permanent=permanent), len(model.bars)
    for index, column in np.argwhere(np.abs(forces) > 1e-9).tolist():
        axis, size = (UX, UZ)[column], float(forces[index, column])
        if index < count:
            case.append(OnBar(index, axis, size / model.length(index), 0, model.length(index)))
        else:
            case.append(AtNode(index - count, axis, size))


def _structure(analysis: FrameAnalysis, ground: int) -> Model:
    mesh, frame = analysis.mesh, analysis.frames[ground]
    model = Model(float(mesh.rigidities[0, 0] / mesh.areas[0] / 1e3))
    model.nodes = [(x, 0, z) for x, z in mesh.nodes.tolist()]
    hinged = [element for element, _ in frame.pinned]
    for line in mesh.lines:
        for index in line.elements.tolist():
            section = Section.in_a_plane(*(mesh.rigidities[index] / model.modulus / 1e3).tolist())
            start, end = mesh.ends[index].tolist()
            model.bars.append(Bar(start, end, section, line.placed.name, (RY,) if index in hinged else ()))
    for node in np.flatnonzero(frame.restraints.any(axis=1)).tolist():
        in_plane = zip((UX, UZ, RY), frame.restraints[node].tolist(), strict=True)
        model.supports[node] = dict.fromkeys((UY, RX, RZ), RIGID) | {key: e for key, e in in_plane if e}
    return model


def frame_model(shown: Shown) -> Model:
    analysis, soil = shown.analysis, shown.critical.soil
    ground = analysis.stations[shown.index].ground
    model, forces = _structure(analysis, ground), _Forces(analysis, ground)
    own = forces.soils[[each.title for each in analysis.soils].index(soil.title)]
    for group, ways in zip(soil.standing, own.standing, strict=True):
        way = ways[int(np.argmax([shown.weights[0] @ each.effects[shown.index] for each in group]))]
        if way.factor:
            _add(model, way.title, way.factor, way.effects / way.factor, permanent=True)
    traffic = forces.effects(analysis.standing.from_above(shown.loaded.cells[None]))[0]
    _add(model, "Traffic", shown.strip.gamma, traffic / shown.strip.gamma, permanent=False)
    title, factor, surcharge = own.surcharges[shown.critical.worst.surcharge]
    _add(model, f"Surcharge on {title}", factor, shown.surcharge * surcharge / factor, permanent=False)
    model.notes.append(
        (
            "Frame",
            "It is the strip that was rated. The rating adds moments for slenderness and tolerances, and takes "
            "shear net of any haunch's slope. Its moments are positive with the inner face in tension.",
        )
    )
    if analysis.mesh.base:
        text = "Each load case has the friction under the base that balances it"
        rest = (
            "." if analysis.moduli[ground] else ", and the straight pressure. So the supports carry nothing."
        )
        model.notes.append(("Ground", text + rest))
    return model
