"""The members of an imported model."""

import itertools

from engine.bridge import Bridge
from engine.bridge.deck import EndSupport, InternalSupport, section_names
from engine.bridge.deterioration import TendonDefect
from engine.bridge.imported import Imported, ImportedMember, MemberSupport
from engine.loading import LoadingSet
from engine.members.layout import Layout, Span, Support
from engine.members.materials import resolve_materials
from engine.members.member import Member
from engine.members.prestress.scope import check_deck, holds_tendons


def _support(given: MemberSupport) -> Support:
    if given.kind == "internal":
        return Support(given.at_m, InternalSupport(bearing_edge_mm=given.bearing_edge_mm), 0)
    end = EndSupport(bearing_edge_mm=given.bearing_edge_mm, anchorage_force_kn=given.anchorage_force_kn)
    return Support(given.at_m, end, -1 if given.at_m else 1)


def _layout(deck: Imported, given: ImportedMember) -> Layout:
    supports, length = {each.at_m: _support(each) for each in given.supports}, given.length_m
    spans = (
        Span(given.name, a, b, supports.get(a), supports.get(b))
        for a, b in itertools.pairwise(sorted({0, length, *supports}))
    )
    left, right = (
        held if (held := supports.get(x)) and held.inward else Support(x, InternalSupport(), inward, True)
        for x, inward in ((0, 1), (length, -1))
    )
    return Layout(deck, given.stretches(), tuple(spans), (left, right), (0, length))


def imported_members(bridge: Bridge, deck: Imported, loading: LoadingSet) -> list[Member]:
    check_deck(bridge)
    names = section_names(each for member in deck.members for each in member.stretches())
    materials, found = resolve_materials(bridge, names, dated=True), []
    for number, given in enumerate(deck.members, 1):
        defects = {
            index: each
            for index, each in enumerate(bridge.deterioration)
            if number in (each.members or (number,)) and each.from_m < given.length_m
            if not isinstance(each, TendonDefect) or holds_tendons(bridge, given.stretches(), each)
        }
        found.append(Member(bridge, _layout(deck, given), materials, loading, defects))
    return found
