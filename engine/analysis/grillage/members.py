"""The members of a deck, along it and across it, each with the damage that lies on it."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.analysis.grillage.slab_sections import deepened
from engine.analysis.grillage.slab_sections import edge_zone as zone_of
from engine.bridge import Bridge
from engine.bridge import sections as given
from engine.bridge.beams import CELL_KEYS
from engine.bridge.deck import BarRun, EndSupport, PermanentLoad, Region, section_names
from engine.bridge.deterioration import (
    Delamination,
    Deterioration,
)
from engine.bridge.grillage import Grillage, OtherMembers
from engine.errors import InputError, Path
from engine.loading import LoadingSet
from engine.members.damage import lies_in
from engine.members.layout import Layout, Support, across_the_deck, end_supports, spanning
from engine.members.materials import Materials, resolve_materials
from engine.members.member import Member
from engine.members.prestress.scope import check_deck
from engine.members.reinforced import overall_width


class Members:
    """Those that are alike, and alike in their damage, are one object."""

    def __init__(
        self, bridge: Bridge, deck: Grillage, loading: LoadingSet, like: "Members | None" = None
    ) -> None:
        """`like` differs only in its defects. What its members know of each section is used again."""
        check_deck(bridge)
        self.bridge, self.deck, self.loading = bridge, deck, loading
        self.cantilever_section = deck.edge_cantilevers.section or deck.transverse.section
        numbers = range(1, deck.members + 1)
        names = section_names(each for number in numbers for each in deck.regions_of(number))
        names += [
            deck.transverse.section,
            self.cantilever_section,
            *(each.section for each in deck.diaphragms),
        ]
        cells = [getattr(deck.cells, key) for key in CELL_KEYS if deck.cells]
        self.sections = list(dict.fromkeys([*names, *cells]))
        self._first: dict[object, Member] = like._first if like else {}
        self.materials: Materials = (
            like.materials if like else resolve_materials(bridge, self.sections, dated=True)
        )
        self._made: dict[object, Member] = {}
        pairs = list(itertools.pairwise(numbers))
        self.longitudinal = [self._longitudinal(number) for number in numbers]
        #: Whether what spans across follows the depth of a haunched slab.
        self.deepens = deck.form == "solid_slab" and any(each.to_section for each in deck.regions)
        self.panels = [self._transverse(deck.transverse.section, e, deepens=self.deepens) for e in pairs]
        self.cantilevers = [self._transverse(self.cantilever_section, (n,)) for n in (1, deck.members)]
        self.diaphragms = [
            [self._transverse(each.section, pair) for pair in pairs] for each in deck.diaphragms
        ]
        #: By panel: the top flange, the bottom flange and the rib.
        self.cells = [[self._transverse(name, pair) for name in cells] for pair in pairs]
        #: Those that stand for real members; an edge zone is part of a strip.
        self.distinct = list(self._made.values())
        for index in set(range(len(bridge.deterioration))).difference(
            *(each.defects for each in self.distinct)
        ):
            raise InputError("these members have no such bars", ("deterioration", index, "members"))
        edges = (1, deck.members) if deck.form == "solid_slab" or deck.cells else ()
        self.edge_zones = {number: self._longitudinal(number, edge_zone=True) for number in edges}

    def _records(self, numbers: Sequence[int], names: list[str]) -> list[int]:
        sections = [self.bridge.sections[name] for name in names]
        return [
            index
            for index, record in enumerate(self.bridge.deterioration)
            if (not record.members or set(record.members) & set(numbers)) and lies_in(record, sections)
        ]

    def _longitudinal(self, number: int, *, edge_zone: bool = False) -> Member:
        deck, other, sections = self.deck, self.deck.other(number), self.bridge.sections
        regions, (left, right) = deck.regions_of(number), end_supports(deck)
        holder: Path = ("deck", "other_members", deck.other_members.index(other)) if other else ("deck",)
        if own := other and other.end_supports:
            path = (*holder, "end_supports")
            left, right = (
                replace(left, given=own, path=path),
                replace(right, given=own.limited(deck.end_supports, deck.right_support), path=path),
            )
        if edge_zone:
            rib, names = deck.cells.edge_rib_mm if deck.cells else None, section_names(regions)
            whole = any(each.to_section for each in regions) or any(sections[each].tendons for each in names)
            zones = {
                name: zone_of(sections[name], overall_width(sections[name]) * 1e3, rib, whole=whole)
                for name in names
            }
            share = min(share for _, share in zones.values())
            sections = sections | {name: section for name, (section, _) in zones.items()}
            left, right = _with_share(left, share), _with_share(right, share)
        detailing = (*other.detailing, *self._inherited(other)) if other else deck.detailing
        weight = next((e.unit_weight_kn_m3 for e in deck.permanent_loads if e.type == "self_weight"), None)
        loads = (PermanentLoad(type="self_weight", unit_weight_kn_m3=weight),)
        layout = replace(
            spanning(deck, sections, regions, (left, right), detailing, loads),
            detailing_path=(*holder, "detailing"),
            unborne=tuple(x for i, x in enumerate(deck.supports(), 1) if number not in deck.bearings_at(i)),
        )
        key = regions, left.given, right.given, detailing, layout.unborne, edge_zone
        return self._member(key, layout, self._records([number], section_names(regions)), sections)

    def _inherited(self, other: OtherMembers) -> Iterator[BarRun]:
        """The deck's runs of those bars that these members have too, and do not describe for themselves."""
        for run in self.deck.detailing:
            regions = (each for each in other.regions if each.from_m < run.to_m and run.from_m < each.to_m)
            sections = [self.bridge.sections[each] for each in section_names(regions)]
            layers = [(bars, each.shape) for each in sections for bars in each.bars if bars.name == run.bars]
            # Bond needs a diameter, and one area all along the run. Other bars stay listed as not assessed.
            areas = {round(bars.area(shape)) for bars, shape in layers}
            usable = len(areas) == 1 and all(bars.diameter_mm for bars, _ in layers)
            if usable and all(each.bars != run.bars for each in other.detailing):
                yield run

    def _transverse(self, name: str, numbers: Sequence[int], *, deepens: bool = False) -> Member:
        """Concrete lost from the sides of members, or from the soffit of a named beam, is not lost from these."""

        def shared(record: Deterioration) -> bool:
            beams = bool(record.members) and self.deck.form == "beam_and_slab"
            return not isinstance(record, Delamination) or record.face in (
                ("top",) if beams else ("top", "bottom")
            )

        records = [i for i in self._records(numbers, [name]) if shared(self.bridge.deterioration[i])]
        length = self.deck.length()
        regions, sections = [Region(from_m=0, to_m=length, section=name)], self.bridge.sections
        if deepens:
            depths = {e: sections[e].shape.overall_depth() for e in section_names(self.deck.regions)}
            names = {each: f"{name}, {depth:g} mm deep" for each, depth in depths.items()}
            sections = {names[each]: deepened(sections[name], depth) for each, depth in depths.items()}
            regions = [
                e.model_copy(
                    update={"section": names[e.section], "to_section": names.get(e.to_section or "")}
                )
                for e in self.deck.regions
            ]
        layout = across_the_deck(self.deck, regions, length)
        return self._member((name, deepens), layout, records, sections)

    def _member(
        self, key: object, layout: Layout, records: list[int], sections: dict[str, given.Section]
    ) -> Member:
        if (key, *records) not in self._made:
            defects = {index: self.bridge.deterioration[index] for index in records}
            if key in self._first:
                member = self._first[key].with_defects(defects)
            else:
                member = self._first[key] = Member(
                    self.bridge, layout, self.materials, self.loading, defects, sections
                )
            self._made[key, *records] = member
        return self._made[key, *records]


def _with_share(support: Support, share: float) -> Support:
    assert isinstance(support.given, EndSupport)
    force = support.given.anchorage_force_kn
    return replace(
        support, given=support.given.model_copy(update={"anchorage_force_kn": force and force * share})
    )
