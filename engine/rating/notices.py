"""What a line beam's rating leaves out, takes for granted, or reads one way of two."""

from collections.abc import Iterator

import numpy as np

from engine.bridge.deck import EndSupport
from engine.bridge.deterioration import GeneralCorrosion, InternalDegradation, LocalCorrosion
from engine.bridge.shapes import Rectangle, VoidedSlab
from engine.cs455.stability import lateral_slenderness_limit
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import Beam, Influence
from engine.rating.ends import end_warnings
from engine.rating.line_deck import LineDeck
from engine.rating.line_statements import line_statement
from engine.rating.statements import statement
from engine.rating.stations import Stations
from engine.record import SILENT, Notice, Term


def _slender(deck: LineDeck) -> Iterator[str]:
    for member in deck.members:
        free = len(member.supports()) == 1
        x = (
            (member.start + member.end) / 2
            if not free
            else member.start + 1e-3
            if member.left is None
            else member.end - 1e-3
        )
        section = deck.section(x, "hogging" if free else "sagging")
        b_c = Term("b_c", section.profile.breadths(0, 0.1 * section.profile.depth)[1])
        limit = lateral_slenderness_limit(
            SILENT, b_c, Term("d", deck.effective_depth(section)), cantilever=free
        )
        if not section.slab and (member.end - member.start) * 1e3 > limit.value:
            yield member.name.lower()


def _loaded_length(beam: Beam, stations: Stations) -> float:
    """The greatest adverse length of any influence line."""
    edges = np.linspace(beam.knots[:-1], beam.knots[1:], 9).T
    middles, sizes = ((edges[:, 1:] + edges[:, :-1]) / 2).ravel(), np.diff(edges).ravel()
    ordinates = Influence(beam, stations.x).ordinates(middles[:, None] + 0 * stations.x)
    return float(max((sizes @ (sign * ordinates > 1e-9)).max() for sign in (1, -1)))


def lifting_supports(deck: LineDeck, stations: Stations, shear: Floats) -> list[str]:
    """Supports of a continuous deck that may lift. `shear` is the greatest in each sense at each station."""
    found = []
    supports = dict.fromkeys(each for member in deck.members for each in member.supports())
    for support in supports if len(deck.given.spans_m) > 1 else ():
        right = int(np.searchsorted(stations.x, support.x))
        lift = (shear[1, right] if right < len(stations) else 0) + (shear[0, right - 1] if right else 0)
        if lift > 0 and not (isinstance(support.given, EndSupport) and support.given.held_down):
            found.append(f"{support.x:g} m")
    return found


def beyond_model_1(deck: LineDeck, beam: Beam, stations: Stations, loading: LoadingSet) -> Notice | None:
    limit = loading.model_1.longest_loaded_length_m.value
    if deck.length > limit and (length := _loaded_length(beam, stations)) > limit + 1e-6:
        return statement("model-2", length=f"{length:.0f}", limit=f"{limit:g}")
    return None


def not_assessed(deck: LineDeck, beam: Beam, stations: Stations, loading: LoadingSet) -> Iterator[Notice]:
    sections, given = [builder.given for builder in deck.builders.values()], deck.given
    if long := beyond_model_1(deck, beam, stations, loading):
        yield long
    if names := [
        *dict.fromkeys(
            b.name for each in sections for b in each.bars if b.name not in deck.anchorages.detailed
        )
    ]:
        yield statement("anchorage", bars=", ".join(names))
    if slender := list(_slender(deck)):
        yield statement("lateral-stability", members=", ".join(slender))
    if any(each.member == "slab" for each in sections):
        yield statement("slab-transverse")
    if any(
        isinstance(each.shape, VoidedSlab) or (each.member == "slab" and each.shape.voids())
        for each in sections
    ):
        yield statement("voided-slab")
    if any(each.member == "beam" for each in sections):
        yield statement("beam-transverse")
    if given.footway_width_m or given.remaining_width_m:
        yield line_statement(
            "accidental", footway=f"{given.footway_width_m:g}", remaining=f"{given.remaining_width_m:g}"
        )
    else:
        yield statement("other-traffic")
    yield statement("substructure")


def warnings(deck: LineDeck, *, confirmed: bool) -> Iterator[Notice]:
    records = deck.bridge.deterioration
    if not confirmed:
        yield statement("loading-unconfirmed")
    yield from deck.materials.warnings
    yield from end_warnings(deck)
    if all(load.type != "surfacing" for load in deck.given.permanent_loads):
        yield statement("no-surfacing")
    if any(isinstance(each, LocalCorrosion) for each in records):
        yield statement("fatigue")
    if records and deck.given.condition_factor < 1:
        yield statement("condition-factor")
    for name, builder in deck.builders.items():
        for bars in builder.given.bars:
            if bars.restrained and (fault := builder.restraint_fault(bars, builder.sound())):
                yield statement(
                    "restraint", f"{name}:{bars.name}", bars=bars.name, section=name, reason=fault[1]
                )


def assumptions(deck: LineDeck) -> Iterator[Notice]:
    sections = [builder.given for builder in deck.builders.values()]
    traffic = deck.bridge.traffic
    yield statement(
        "line-beam", share=f"{deck.given.lane_share:g}", flow=traffic.flow, surface=traffic.surface
    )
    given = deck.given
    if len(deck.members) > 1:
        elastic = not (given.redistribute or given.bearing_breadth_mm)
        yield statement("continuity", hogging=" Hogging is neither rounded off nor redistributed." * elastic)
    if given.bearing_breadth_mm:
        yield line_statement("rounded-hogging", breadth=f"{given.bearing_breadth_mm:g}")
    if given.footway_width_m or given.remaining_width_m:
        yield line_statement("area-loads")
    if deck.bridge.deterioration or not all(builder.profile.symmetric for builder in deck.builders.values()):
        yield statement("level-axis")
    if any(each.links and not each.links.anchorage for each in sections) or any(
        each.bent_up_bars for each in sections
    ):
        yield statement("links-anchored")
    if any(each.member == "slab" and not isinstance(each.shape, Rectangle) for each in sections):
        yield statement("ribbed-slab")
    if len(deck.bridge.deterioration) > 1:
        yield statement("overlaps")
    if any(each.bars not in deck.anchorages.detailed for each in deck.anchorages.weak):
        yield statement("undetailed-bond")


def convoy_reading(loading: LoadingSet) -> Notice:
    if loading.model_1.mixes_convoys:
        return statement("mixed-convoys").model_copy(update={"key": "convoys"})
    return statement("convoys")


def readings(deck: LineDeck) -> Iterator[Notice]:
    sections = [builder.given for builder in deck.builders.values()]
    records, formulae = deck.bridge.deterioration, deck.given.moment_method == "formula"
    bond = bool(deck.anchorages.detailed or deck.anchorages.weak)
    applies = {
        "near-support": not all(each.tendons and not each.bars for each in sections),
        "continuing-steel": len(deck.zones) > 1 or bond,
        "slab-floor": any(each.member == "slab" for each in sections),
        "longitudinal-steel": any(each.shear_steel() and not each.tendons for each in sections),
        "curves": not formulae or bond,
        "compression-steel": formulae and any(bars.restrained for each in sections for bars in each.bars),
        "grade-460": any(steel.grade_460 for steel in deck.materials.steels.values()),
        "bond": bond or any(isinstance(each, GeneralCorrosion) for each in records),
        "degradation": any(isinstance(each, InternalDegradation) for each in records),
    }
    return (statement(key) for key, wanted in applies.items() if wanted)
