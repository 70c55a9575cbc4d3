"""What a line beam's rating leaves out or takes for granted."""

from collections.abc import Iterator

from engine.analysis.line_beam.accompanying import Shares
from engine.bridge.deck import LineBeam
from engine.bridge.shapes import VoidedSlab
from engine.checks.notices import BeamNotices
from engine.cs455.stability import lateral_slenderness_limit
from engine.loading.soil import Covering
from engine.members.member import Member
from engine.members.notices import undetailed_bars
from engine.members.statements import convoy_reading, statement
from engine.rating.statements import option_statement
from engine.record import SILENT, Notice, Notices, Term


def _slender(member: Member) -> Iterator[str]:
    for span in member.spans:
        free = len(span.supports()) == 1
        x = (
            (span.start + span.end) / 2
            if not free
            else span.start + 1e-3
            if span.left is None
            else span.end - 1e-3
        )
        section = member.section(x, "hogging" if free else "sagging")
        b_c = Term("b_c", section.profile.breadths(0, 0.1 * section.profile.depth)[1])
        limit = lateral_slenderness_limit(
            SILENT, b_c, Term("d", member.effective_depth(section)), cantilever=free
        )
        if not section.slab and (span.end - span.start) * 1e3 > limit.value:
            yield span.name.lower()


def _not_assessed(member: Member, deck: LineBeam) -> Iterator[Notice]:
    sections = [builder.given for builder in member.builders.values()]
    yield from undetailed_bars([member])
    if slender := list(_slender(member)):
        yield statement("lateral-stability", members=", ".join(slender))
    if any(each.member == "slab" for each in sections):
        yield statement("slab-transverse")
    if any(isinstance(e.shape, VoidedSlab) or (e.member == "slab" and e.shape.voids()) for e in sections):
        yield statement("voided-slab")
    if any(each.member == "beam" for each in sections):
        yield statement("beam-transverse")
    if deck.footway_width_m or deck.remaining_width_m:
        yield option_statement(
            "accidental", footway=f"{deck.footway_width_m:g}", remaining=f"{deck.remaining_width_m:g}"
        )
    else:
        yield statement("other-traffic")
    yield statement("substructure")


def _assumptions(member: Member, deck: LineBeam) -> Iterator[Notice]:
    traffic = member.bridge.traffic
    road = f"at {traffic.flow} flow on a {traffic.surface} surface"
    carried = f" The member carries {deck.lane_share:g} of one lane's traffic, {road}."
    yield statement("line-beam", traffic="" if traffic.footbridge else carried)
    if deck.carriageway_width_m:
        slab = deck.is_a_slab(member.bridge.sections)
        yield option_statement("strip-share" if slab else "beam-share", road=f"{deck.carriageway_width_m:g}")
    if len(member.spans) > 1:
        elastic = not (deck.redistribute or deck.bearing_breadth_mm)
        yield statement(
            "continuity", hogging=" Hogging is neither rounded off nor redistributed." if elastic else ""
        )
    if deck.bearing_breadth_mm:
        yield option_statement("rounded-hogging", breadth=f"{deck.bearing_breadth_mm:g}")
    if deck.footway_width_m or deck.remaining_width_m:
        yield option_statement("area-loads")
    if deck.cover:
        cover = Covering(deck.cover, deck.spans_m, member.loading)
        words = {"depth": f"{cover.depth:g}", "patch": f"{cover.patch:.2f}", "drag": f"{cover.drag:g}"}
        yield option_statement("cover", **words)
    if traffic.model_2:
        yield option_statement("lane-load")


def line_notices(member: Member, deck: LineBeam, *, special: bool, redistributed: bool) -> Notices:
    found = Notices([*_not_assessed(member, deck)], assumptions=[*_assumptions(member, deck)])
    if redistributed:
        found.not_assessed.append(option_statement("redistribution-transverse"))
    if all(load.type != "surfacing" for load in member.layout.permanent_loads):
        found.warnings.append(statement("no-surfacing"))
    if special:
        shares = Shares.of(deck)
        words = {
            "vehicle": f"{shares.vehicle:g}",
            "own": f"{shares.own_lane:g}",
            "others": f"{shares.other_lanes:g}",
        }
        found.assumptions.append(
            option_statement("special-share", origin=", as entered" if deck.special_share else "", **words)
        )
        if not deck.special_share and deck.lane_share < 1:
            found.warnings.append(option_statement("special-share-default"))
    found.readings.append(convoy_reading(member.loading))
    return found + BeamNotices.of(member).all()
