"""What a frame's rating leaves out or takes for granted, and the working of its analysis."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.analysis.frame.analysis import FrameAnalysis
from engine.bridge.frame import Springs
from engine.checks.notices import BeamNotices
from engine.loading.special import SpecialVehicle
from engine.loading.strip.across import Kind
from engine.loading.strip.along import Strip
from engine.mechanics.limits import M
from engine.members.member import Member
from engine.members.notices import undetailed_bars
from engine.members.statements import convoy_reading, statement
from engine.rating.frame.statements import stated
from engine.record import Calculation, Notice, Notices, Sheet, Table, Term

#: An opening moment under this share of the weakest member's resistance is not remarked on.
_SLIGHT = 0.1


def _opening(analysis: FrameAnalysis) -> float:
    """The greatest factored moment that opens an outer corner, under the standing loads alone."""
    lines, corners = analysis.mesh.lines, []
    for index, each in enumerate(analysis.stations):
        line = lines[each.member]
        edge = max(e.given.bearing_edge_mm for e in line.member.supports()) / 1e3 + 1e-3
        if line.placed.role in ("roof", "base") and min(each.x, line.placed.length_m - each.x) < edge:
            corners.append(index)
    totals = (
        sum(np.max([e.effects[corners, M] for e in group], axis=0) for group in soil.standing)
        for soil in analysis.soils
    )
    return max(float(np.max(each, initial=0)) for each in totals)


def _not_assessed(members: Sequence[Member], analysis: FrameAnalysis) -> Iterator[Notice]:
    deck = analysis.deck
    if deck.walls and not deck.corners and not all(each.given.detailing for each in deck.members):
        yield stated("corners")
    weakest = min(each.moment_resistance(each.length / 2, "sagging") for each in members)
    if (moment := _opening(analysis)) > _SLIGHT * weakest:
        yield stated("opening-corners", moment=f"{moment:.1f}")
    yield from undetailed_bars(members)
    yield stated("foundations" if deck.feet else "ground")
    yield stated("across")
    crowd = ", and nor is a crowd on a footway. Lorries load the strip more heavily than one"
    loads = "Braking is" if deck.water else "Water and braking are"
    yield stated("other-loads", loads=loads, crowd="" if members[0].bridge.traffic.footbridge else crowd)


def _assumptions(analysis: FrameAnalysis, strip: Strip) -> Iterator[Notice]:
    deck, cover, ground = analysis.deck, strip.cover, analysis.deck.ground
    held = (
        f"Its feet are {deck.feet.type}."
        if deck.feet
        else "The pressure under its base varies in a straight line."
    )
    if isinstance(ground, Springs):
        held = f"It rests on springs of {' or '.join(f'{e:,.0f}' for e in analysis.moduli)} kN/m³, which may pull."
    yield stated("frame", width=f"{strip.across.strip:g}", held=held)
    if deck.lane_share:
        yield stated("given-share", share=f"{deck.lane_share:g}")
    else:
        yield stated(
            "buried" if cover.deep else "as-a-deck", depth=f"{cover.depth:g}", patch=f"{cover.patch:.2f}"
        )
    if deck.backfill:
        values = {key: f"{each.value:g}" for key, each in cover.figures if each}
        yield stated("braced" if deck.braced else "earth", **values)
        yield stated("surcharge", **values)
    if cover.drag > 1:
        yield stated("drag", drag=f"{cover.drag:g}")


def frame_notices(members: Sequence[Member], analysis: FrameAnalysis, strip: Strip) -> Notices:
    deck = analysis.deck
    found = Notices([*_not_assessed(members, analysis)], assumptions=[*_assumptions(analysis, strip)])
    if not deck.cover.surfacing_mm and all(each.type != "surfacing" for each in deck.permanent_loads):
        found.warnings.append(statement("no-surfacing"))
    if strip.cover.deep and not (deck.headwalls_m or deck.lane_share):
        found.warnings.append(stated("headwalls"))
    if deck.walls:
        found.readings.append(stated("centre-lines" if deck.moments_at_centres else "faces"))
    found.readings += [stated("slenderness"), stated("axial-shear"), convoy_reading(strip.loading)]
    return found + BeamNotices.of(*members).all()


def frame_working(
    analysis: FrameAnalysis, strip: Strip, specials: Sequence[SpecialVehicle]
) -> dict[str, Calculation]:
    sheet, across, cover = Sheet(), strip.across, strip.cover
    weights = [
        -float(each.loads.spread[..., 1].sum() + each.loads.at_nodes[..., 1].sum())
        for each in analysis.weights
    ]
    rows = tuple((e.title, weight, e.gamma) for e, weight in zip(analysis.weights, weights, strict=True))
    title = (
        "Permanent loads on the strip. In every load case, the reactions were checked to balance the loads"
    )
    sheet.table(Table(title=title, headings=("Load", "Weight, kN", "γfL"), decimals=(0, 1, 3), rows=rows))
    named: list[tuple[Kind | SpecialVehicle, str]] = [("single", "a single vehicle"), ("convoy", "a convoy")]
    if footbridge := analysis.mesh.lines[0].member.bridge.traffic.footbridge:
        named = [("single", "the service vehicle")] if footbridge.service_vehicle else []
    if named:
        contact, slope = Term("c", across.wheels.contact_m.value), Term("k_s", cover.figures.spread.value)
        side = contact + 2 * slope * Term("H", cover.depth)
        sheet.step("CS 459", "Side of the area that a wheel loads", "s", side, "m")
    for who, words in (*named, *((each, each.title) for each in specials)):
        width, load, _ = across.pressed(who, cover.depth)[0]
        share = Term("b", across.strip) * Term("n_a", load) / Term("w", width)
        note = "n_a axles share a width w across the road, where that is worst."
        sheet.step("CS 459", f"Share of an axle of {words}", "k_a", share, note=note)
    return {
        "frame": sheet.calculation("Loads on the frame"),
        "slenderness": analysis.sheet.calculation(
            "Slenderness of the members: ΔM = e N, and any sway of the walls"
        ),
    }
