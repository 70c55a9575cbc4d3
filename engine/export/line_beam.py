"""A line beam as a row of bars."""

import itertools
import math

from engine.checks.finding import Finding
from engine.export.model import RIGID, RX, RY, RZ, UX, UY, UZ, Bar, Model, Section
from engine.rating.line_beam.deck import LineBeamDeck
from engine.rating.line_beam.findings import Applied

#: A node is put at the section that governs, unless there is one as near as this, in m.
_NEAR = 0.02


def line_model(deck: LineBeamDeck, found: Finding) -> Model:
    member, beam, permanent, x = deck.member, deck.elastic.beam, deck.elastic.permanent, found.place.along
    slices = [each for zone in member.zones for each in zone.slices()]
    model = Model(slices[0].damage.concrete.modulus)
    changes = [b.start for a, b in itertools.pairwise(slices) if a.rigidity != b.rigidity]
    edges = sorted({round(each, 6) for each in (0.0, beam.length, *beam.bearings.tolist(), *changes)})
    edges = sorted([*edges, x]) if min(abs(x - each) for each in edges) > _NEAR else edges
    model.nodes, hinges = [(each, 0, 0) for each in edges], [round(each, 6) for each in beam.hinges]
    for index, (start, end) in enumerate(itertools.pairwise(edges)):
        own = next(each for each in slices if (start + end) / 2 <= each.end)
        section = Section.in_a_plane(own.builder.profile.area / 1e6, own.rigidity / model.modulus / 1e12)
        name = member.span_at((start + end) / 2).name
        model.bars.append(Bar(index, index + 1, section, name, (RY,) if start in hinges else ()))
    for number, at in enumerate(beam.supports.tolist()):
        held = (UY, UZ, RX, RZ) if number else (UX, UY, UZ, RX, RZ)
        model.supports[edges.index(round(at, 6))] = dict.fromkeys(held, RIGID)
    bars = range(len(model.bars))
    applied = found.loads if isinstance(found.loads, Applied) else Applied((0, 1), [])
    for part, gamma in zip(permanent.parts, permanent.gammas(x, *applied.sense), strict=True):
        case = model.case(part.title, gamma * permanent.gamma_f3, permanent=True)
        case += model.downward(bars, edges, part.start, part.end, part.load)
    half = deck.line.traffic.beam.patch / 2
    for load in applied.loads:
        gamma = math.prod(value for symbol, value in load.factors if symbol.startswith("gamma"))
        share = math.prod(value for _, value in load.factors) / gamma
        case = model.case(load.title, gamma, permanent=False)
        for vehicle in load.vehicles:
            for axle in vehicle.axles:
                size = share * vehicle.share * axle.factor * axle.load_kn / (2 * half or 1)
                case += model.downward(bars, edges, axle.at_m - half, axle.at_m + half, size)
        for each in load.placed:
            case += model.downward(bars, edges, each.from_m, each.to_m, share * each.load)
    if member.haunches:
        model.notes.append(
            ("Haunches", "They are short steps. The shear that is rated is net of their slope.")
        )
    return model
