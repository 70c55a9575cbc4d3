"""Build the prestressed sections along a member, one at a time or a zone's worth as arrays."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.bridge.sections import Face
from engine.cs455.materials import Concrete
from engine.cs455.moment_formulae import prestressed_moment
from engine.cs455.prestress.cables import Cable, Stressed, with_cables
from engine.cs455.prestress.geometry import GROUTED_SHARE, breadth_at_ducts, web_count
from engine.cs455.section import Section
from engine.errors import InputError
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.stages import Stages
from engine.members.damage import damage_at
from engine.members.prestress.stressed import StressedTendons
from engine.members.sections import SectionBuilder
from engine.members.zones import Zone
from engine.record import SILENT, Sheet

_VARYING = ("area", "depth", "stress", "angle", "limit", "additional_strain")
#: The shares of a duct that the additive approach takes from a web: ungrouted, and grouted.
Ducts = tuple[float, float]
ADDITIVE_DUCTS: Ducts = (1, GROUTED_SHARE)


def stressed(builder: SectionBuilder, section: Section, face: Face, cables: Sequence[Cable]) -> Stressed:
    """As the section stands alone and undamaged, with its ducts where its tendons are."""
    given, vertical = builder.given, builder.given.vertical_tendons
    return Stressed(
        *(section, face, cables, builder.stages, builder.stages, builder.precast, builder.topping),
        webs=web_count(given, builder.stages),
        vertical=(vertical, builder.materials.steels[vertical.steel]) if vertical else None,
        infill=given.infill,
    )


def _figures(cables: Sequence[Cable]) -> list[tuple[float, ...]]:
    """From cables of arrays, what varies, by position."""
    columns = np.broadcast_arrays(*(getattr(each, key) for each in cables for key in _VARYING))
    return list(map(tuple, np.transpose(columns).tolist()))


def _one(cables: Sequence[Cable], figures: tuple[float, ...]) -> list[Cable]:
    rows = zip(*[iter(figures)] * len(_VARYING), strict=True)
    return [
        Cable(each.given, each.steel, area, depth, stress, angle, limit, each.bonded, strain, each.late)
        for each, (area, depth, stress, angle, limit, strain) in zip(cables, rows, strict=True)
    ]


def _stacked(sections: Sequence[Section]) -> Section:
    layers = []
    for alike in zip(*(each.layers for each in sections), strict=True):
        area, depth, limit, tension = np.array(
            [(e.area, e.depth, e.stress_limit, e.in_tension) for e in alike]
        ).T
        changes: dict[str, Any] = {
            "area": area,
            "depth": depth,
            "stress_limit": limit,
            "in_tension": tension > 0,
        }
        layers.append(replace(alike[0], **changes))
    return replace(sections[0], layers=tuple(layers))


def _formulae_apply(section: Section) -> bool:
    try:
        prestressed_moment(SILENT, section)
    except InputError:
        return False
    return any(
        each.prestress and each.area and 2 * each.depth >= section.profile.depth for each in section.layers
    )


class Sections:
    def __init__(self, prestress: StressedTendons) -> None:
        self.prestress, self.member = prestress, prestress.member
        self._known: dict[tuple[float, Face], Section] = {}
        self._left: dict[Zone, Stages] = {}
        self._last: tuple[object, list[Cable]] = (None, [])

    def left(self, zone: Zone) -> Stages:
        """After delamination."""
        if zone not in self._left:
            top, bottom, *sides = (zone.damage.removed.get(e, 0) for e in ("top", "bottom", "left", "right"))
            stages = zone.builder.stages
            self._left[zone] = stages.trimmed(top, bottom, sum(sides)) if zone.damage.removed else stages
        return self._left[zone]

    def concretes(self, zone: Zone) -> tuple[Concrete, Concrete | None]:
        """Of the unit and of the in-situ concrete, after any degradation."""
        builder, records = zone.builder, self.member.defects
        if builder.topping is None:
            return zone.damage.concrete, None
        unit, topping = (
            damage_at((zone.start + zone.end) / 2, records, builder.given, each, on_deck=True).concrete
            for each in (builder.precast, builder.topping)
        )
        return unit, topping

    def cables(self, zone: Zone, x: Floats) -> list[Cable]:
        if self._last[0] != (key := (zone, x.tobytes())):
            self._last = key, self.prestress.cables(zone, x)
        return self._last[1]

    def with_tendons(self, x: Floats) -> Iterator[tuple[Zone, Indices]]:
        """As `Zones.each`. Where no tendon is left, or none has begun, the section is a reinforced one."""
        for zone, rows in self.member.zones.each(x):
            if np.any(held := sum(each.area for each in self.cables(zone, x[rows])) > 0):
                yield zone, rows[held]

    def _bared(self, zone: Zone) -> bool:
        return any(zone in each.bared for each in self.prestress.bondings.values())

    def _build(
        self, sheet: Sheet, zone: Zone, x: float, face: Face, cables: list[Cable], links: bool = True
    ) -> Section:
        passive = self.member.passive(x, face, sheet, links=links)
        if (joint := self.prestress.joint_at(x)) and not joint.reinforced:
            sheet.remark("8.17", "Joint between segments", "No bars cross it.")
            passive = replace(passive, layers=tuple(replace(each, area=0) for each in passive.layers))
        if zone.damage.removed and self._bared(zone):
            fault = "the strands that anchor it have lost their cover"
            passive = replace(
                passive, shear_steel=tuple(replace(e, unanchored=fault) for e in passive.shear_steel)
            )
        depths = zone.builder.depths(cables, face, zone.damage)
        section = with_cables(passive, cables, depths, self.prestress.bounds, sheet)
        if self.member.moment_method == "formula":
            return replace(section, strains_only=not _formulae_apply(section))
        return section

    def built(self, zone: Zone, x: Floats, face: Face, cables: Sequence[Cable]) -> list[Section]:
        """Most are the same after a change of defects, so they are kept by what they are made of."""
        kept, bonded, found = self.member.built, tuple(each.bonded for each in cables), []
        for at, figures in zip(x.tolist(), _figures(cables), strict=True):
            if (key := (self.member.passive(at, face), at, bonded, figures)) not in kept:
                kept[key] = self._build(SILENT, zone, at, face, _one(cables, figures))
            found.append(kept[key])
        return found

    def prepare(self, x: Floats, face: Face) -> None:
        if all((each, face) in self._known for each in x.tolist()):
            return
        for zone, rows in self.member.zones.each(x):
            if zone.builder.given.tendons:
                sections = self.built(zone, x[rows], face, self.cables(zone, x[rows]))
                self._known.update(zip(((each, face) for each in x[rows].tolist()), sections, strict=True))

    def along(self, x: Floats, face: Face) -> list[Section]:
        """Where there are tendons."""
        self.prepare(x, face)
        return [self._known[each, face] for each in x.tolist()]

    def _stated(self, sheet: Sheet, zone: Zone, x: float, cables: list[Cable]) -> None:
        """Say what the deck has made of each tendon at this place."""
        at = np.array([x])
        for run in (each for each in self.prestress.runs if zone in each.tendons and each.covers(at)[0]):
            if run.pre_tensioned:
                self.prestress.bondings[run].limit(
                    sheet, x, float(self.prestress.full_stress(run, zone, at)[0])
                )
        for cable in cables:
            if cable.area < cable.given.area_mm2:
                sheet.given("8.3", f"Area of “{cable.name}” that counts here", "A_p", cable.area, "mm²")

    def one(self, sheet: Sheet, x: float, face: Face, *, links: bool = True) -> Section:
        if not sheet.keep:
            if (x, face) not in self._known:
                self.prepare(np.array([x]), face)
            return self._known[x, face]
        return self.state_at(sheet, x, face, links=links).section

    def _state(
        self, zone: Zone, x: Any, section: Section, face: Face, cables: Sequence[Cable], ducts: Ducts
    ) -> Stressed:
        prestress, left, at = self.prestress, self.left(zone), np.atleast_1d(x)
        depth, factors = zone.builder.profile.depth, prestress.loading.factors
        # A crack runs about one depth along the member, and meets the ducts anywhere within that.
        near = [
            prestress.depths_near(each.given, at, depth / 1e3).reshape(2, *np.shape(x)) for each in cables
        ]
        early = np.zeros(np.shape(x))
        if left.composite:
            early = np.maximum(prestress.early_moments(at), 0).reshape(np.shape(x))
        joint = np.full(np.shape(x), np.inf)
        if prestress.given.joints and not any(np.any(each.area) for each in cables if each.bonded):
            distance = (
                np.abs(np.subtract.outer(x, [each.at_m for each in prestress.given.joints])).min(axis=-1)
                * 1e3
            )
            joint = np.maximum(distance, depth / 2)
        unit, topping = self.concretes(zone)
        return replace(
            stressed(zone.builder, section, face, cables),
            left=left,
            unit=unit,
            topping=topping,
            bounds=prestress.bounds,
            precast_moment=1e6 * factors.concrete.value * factors.gamma_f3.value * early,
            web=breadth_at_ducts(left, cables, [(top, bottom) for top, bottom in near], *ducts),
            joint_depth=joint,
        )

    def states(
        self,
        zone: Zone,
        x: Floats,
        face: Face,
        cables: Sequence[Cable] | None = None,
        ducts: Ducts = ADDITIVE_DUCTS,
    ) -> Stressed:
        """As arrays. `cables` stand in for the member's own."""
        sections = self.built(zone, x, face, cables) if cables else self.along(x, face)
        return self._state(zone, x, _stacked(sections), face, cables or self.cables(zone, x), ducts)

    def sound(self, zone: Zone, x: Floats) -> Stressed:
        return self.states(zone, x, "sagging", self.prestress.cables(zone, x, sound=True))

    def state_at(
        self,
        sheet: Sheet,
        x: float,
        face: Face,
        cables: Sequence[Cable] | None = None,
        ducts: Ducts = ADDITIVE_DUCTS,
        *,
        links: bool = True,
    ) -> Stressed:
        zone = self.member.zones.at(x)
        cables = cables or self.prestress.cables(zone, np.array([x]))
        here = _one(cables, _figures(cables)[0])
        if sheet.keep:
            self._stated(sheet, zone, x, here)
        return self._state(zone, x, self._build(sheet, zone, x, face, here, links), face, here, ducts)
