"""Factored permanent effects on a grillage. Each load on each span is adverse or relieving as a whole."""

import functools
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.analysis.grillage.mesh import Mesh
from engine.bridge.grillage import DeckLoad
from engine.loading import LoadingSet
from engine.loading.figures import unit_weight
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.surfaces import Surfaces, across_patches
from engine.members.member import Member
from engine.members.sections import SectionBuilder
from engine.record import Table


class _Part(NamedTuple):
    """In kN/m², kN/m or kN, as it has two sizes, one or none."""

    title: str
    start: float
    end: float
    near: float
    far: float
    load: float


def _area_above(builder: SectionBuilder, depth: float) -> float:
    """In m², from a depth in m."""
    return (
        sum((b - a) * (first + last) / 2 for a, b, first, last in builder.profile.between(0, depth * 1e3))
        / 1e6
    )


def _thickness(member: Member, along: float = 0) -> float:
    return member.builder(along).profile.area / 1e6 / member.width(along)


def _volumes(mesh: Mesh) -> Iterator[_Part]:
    """The concrete, with a volume in place of each load."""
    deck, members, length = mesh.deck, mesh.members, mesh.deck.length()
    (near, far), lines = deck.body(), deck.lines()
    slab, overhang = _thickness(members.panels[0]), _thickness(members.cantilevers[0])
    for name, start, end in (("Near", 0, near), ("Far", far, deck.width_m)):
        if end > start:
            yield _Part(f"{name} cantilever", 0, length, start, end, overhang)
    if mesh.beams:
        yield _Part("Deck slab", 0, length, near, far, slab)
    for line, member in enumerate(members.longitudinal):
        cantilevered = (line == 0 and near > 0) or (line == len(lines) - 1 and far < deck.width_m)
        top = min(slab, overhang) if cantilevered else slab
        for region in sorted(deck.regions_of(line + 1), key=lambda each: each.from_m):
            builder, middle = member.builders[region.section], (region.from_m + region.to_m) / 2
            if mesh.beams:
                below = builder.profile.area / 1e6 - min(_area_above(builder, top), top * mesh.breadth(line))
                yield _Part(
                    deck.member_name(line + 1), region.from_m, region.to_m, lines[line], lines[line], below
                )
            else:
                start, end = mesh.strips[line].tolist()
                yield _Part("Slab", region.from_m, region.to_m, start, end, _thickness(member, middle))
    for diaphragm, panels in zip(deck.diaphragms, members.diaphragms, strict=True):
        builder, at = panels[0].builder(diaphragm.at_m), float(mesh.along[mesh.node_at(diaphragm.at_m)])
        above = slab if mesh.beams else min(_thickness(each, at) for each in members.longitudinal)
        below = builder.profile.area / 1e6 - _area_above(builder, above)
        yield _Part("Diaphragm", at, at, lines[0], lines[-1], max(below, 0) / mesh.cos_skew)


def _joined(parts: Iterator[_Part]) -> list[_Part]:
    """Equal loads that meet, along the deck and then across it, become one."""
    along: list[_Part] = []
    for part in parts:
        if (
            along
            and along[-1]._replace(start=part.start, end=part.end) == part
            and along[-1].end == part.start
        ):
            part = part._replace(start=along.pop().start)
        along.append(part)
    found: dict[_Part, float] = {}
    for part in along:
        met = (
            found.pop(part._replace(far=part.near, near=0), part.near) if part.near < part.far else part.near
        )
        found[part._replace(near=0)] = met
    return [part._replace(near=near) for part, near in found.items()]


class Weights:
    def __init__(self, mesh: Mesh, loading: LoadingSet) -> None:
        self.mesh, self.loading = mesh, loading
        self.relieving, self.gamma_f3 = loading.factors.relieving.value, loading.factors.gamma_f3.value
        self.parts: list[_Part] = []
        groups, gammas = list[int](), list[float]()
        spans = list(itertools.pairwise(mesh.deck.supports()))
        for load in mesh.deck.permanent_loads:
            whole = self._parts(load)
            for start, end in spans:
                for part in whole:
                    point = part.start == part.end and (
                        start <= part.start < end or part.start == end == spans[-1][1]
                    )
                    if point or max(start, part.start) < min(end, part.end):
                        self.parts.append(part._replace(start=max(start, part.start), end=min(end, part.end)))
                        groups.append(len(gammas))
                gammas.append(
                    getattr(loading.factors, "concrete" if load.type == "self_weight" else load.type).value
                )
        self._groups, self._gammas = np.array(groups), np.array(gammas)[:, None]
        self._patches, self._loads = np.split(np.array([each[1:] for each in self.parts]), [4], axis=1)
        #: By group and patch.
        self._by_group = (self._groups == np.arange(len(gammas))[:, None]) * self._loads.T
        start, end, near, far = self._patches.T
        self._along = functools.lru_cache(200)(lambda basis: basis.over(start, end))
        self._across = functools.cache(lambda knots: across_patches(np.frombuffer(knots), near, far))

    def _parts(self, load: DeckLoad) -> list[_Part]:
        deck = self.mesh.deck
        if load.type == "self_weight":
            weight = load.unit_weight_kn_m3 or unit_weight(self.loading.concrete_density_kg_m3.value)
            return _joined(each._replace(load=round(each.load * weight, 9)) for each in _volumes(self.mesh))
        along = (
            (load.from_m or 0, load.to_m or deck.length())
            if load.at_m is None
            else (min(load.at_m, deck.length()),) * 2
        )
        across = (
            (load.across_from_m or 0, load.across_to_m or deck.width_m)
            if load.across_m is None
            else (load.across_m,) * 2
        )
        amount = load.load_kn_m2 or load.load_kn_m or load.load_kn or 0
        return [_Part(load.name or load.type.capitalize(), *along, *across, amount)]

    def _factors(self, effects: Floats) -> Floats:
        return np.where(effects > 0, self._gammas, self.relieving)

    def worst(self, surfaces: Surfaces) -> Floats:
        """The greatest value of each effect."""
        each = surfaces.weighted(self._along(surfaces.basis), self._across(surfaces.knots.tobytes()))
        effects = self._by_group @ each
        result: Floats = self.gamma_f3 * (self._factors(effects) * effects).sum(axis=0)
        return result

    def table(self, surface: Surfaces, sense: str, unit: str) -> tuple[Table, float]:
        """The working of `worst` before γf3."""
        influences = surface.under(self._patches)[:, 0]
        effects = influences * self._loads[:, 0]
        totals = np.bincount(self._groups, effects, len(self._gammas)).astype(float)
        factors = self._factors(totals[:, None])[self._groups, 0]

        def extent(start: float, end: float) -> str:
            return f"{start:.4g} to {end:.4g}" if end > start else f"at {start:.4g}"

        figures = zip(self.parts, influences.tolist(), factors.tolist(), strict=True)
        whole = float(factors @ effects)
        table = Table(
            title=f"Permanent {sense}: each load times the volume, area or ordinate of the influence surface",
            headings=(
                "Load",
                "Along, m",
                "Across, m",
                "Load, kN/m², kN/m or kN",
                "Influence",
                "γfL",
                f"Effect, {unit}",
            ),
            decimals=(0, 0, 0, 3, 4, 2, 2),
            rows=tuple(
                (
                    p.title,
                    extent(p.start, p.end),
                    extent(p.near, p.far),
                    p.load,
                    value,
                    gamma,
                    p.load * value * gamma,
                )
                for p, value, gamma in figures
                if abs(p.load * value) > 1e-9
            ),
            total=("Sum", None, None, None, None, None, whole),
        )
        return table, whole
