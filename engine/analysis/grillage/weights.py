"""Factored permanent effects on a grillage. Each load on each span, or part between hinges, has one factor."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.analysis.grillage.mesh import Mesh
from engine.bridge.deck import Region
from engine.bridge.grillage import DeckLoad
from engine.loading import LoadingSet
from engine.loading.figures import unit_weight
from engine.loading.soil import Covering
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.basis import kept_bases
from engine.mechanics.grillage.surfaces import Surfaces, across_patches, between
from engine.members.member import Member
from engine.members.prestress.laid import EARLY_LOADS
from engine.members.sections import SectionBuilder
from engine.record import Sheet, Table, Term


class _Part(NamedTuple):
    """In kN/m², kN/m or kN, as it has two sizes, one or none."""

    title: str
    start: float
    end: float
    near: float
    far: float
    load: float
    #: The slices of a haunch share one row of the table.
    haunch: Region | None = None
    #: Of a beam or a diaphragm, the area of its section in m², of which some is weighed with the slab.
    area: float = 0


class _Load(NamedTuple):
    name: str
    kind: str
    parts: list[_Part]
    #: On its factor, where it is adverse.
    drag: float = 1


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
            haunch, ends = member.haunches.get(region), (region.from_m, region.to_m)
            for start, end in itertools.pairwise(haunch.cuts(*ends) if haunch else ends):
                builder, middle = member.builder((start + end) / 2), (start + end) / 2
                if mesh.beams:
                    below = builder.profile.area / 1e6 - min(
                        _area_above(builder, top), top * mesh.breadth(line)
                    )
                    part = _Part(deck.member_name(line + 1), start, end, lines[line], lines[line], below)
                    part = part._replace(area=builder.profile.area / 1e6)
                else:
                    low, high = mesh.strips[line].tolist()
                    part = _Part("Slab", start, end, low, high, _thickness(member, middle))
                yield part._replace(haunch=region) if haunch else part
    for diaphragm, panels in zip(deck.diaphragms, members.diaphragms, strict=True):
        builder, at = panels[0].builder(diaphragm.at_m), float(mesh.along[mesh.node_at(diaphragm.at_m)])
        above = slab if mesh.beams else min(_thickness(each, at) for each in members.longitudinal)
        below = builder.profile.area / 1e6 - _area_above(builder, above)
        volume, whole = max(below, 0) / mesh.cos_skew, builder.profile.area / 1e6 / mesh.cos_skew
        yield _Part("Diaphragm", at, at, lines[0], lines[-1], volume, area=whole)


def weigh_parts(sheet: Sheet, mesh: Mesh, weight: Term) -> None:
    """Each size of part once. The slices of a haunch lie between its two sections."""
    alike: dict[tuple[float, float], dict[str, None]] = {}
    for part in (each for each in _volumes(mesh) if not each.haunch):
        alike.setdefault((round(part.load, 9), round(part.area, 9)), {})[part.title] = None
    for (volume, area), (*first, last) in alike.items():
        title = "Self weight: " + ", ".join([first[0], "…", last] if first[3:] else [*first, last]).lower()
        if area:
            note = "In m², and along any skew. The second area is weighed with the slab."
            size = Term("A", area) - Term("A_s", area - volume)
            sheet.step("CS 454", title, "w", weight * size, "kN/m", note=note)
        else:
            sheet.step(
                "CS 454",
                title,
                "w",
                weight * Term("t", volume),
                "kN/m²",
                note="t is its area over its width, in m.",
            )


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
        spans = list(itertools.pairwise(sorted([*mesh.deck.supports(), *mesh.deck.hinges_m])))
        self.loads = [_Load(e.name or e.type, e.type, self._parts(e)) for e in mesh.deck.permanent_loads]
        self.loads += self._cover()
        for load in self.loads:
            for start, end in spans:
                for part in load.parts:
                    point = part.start == part.end and (
                        start <= part.start < end or part.start == end == spans[-1][1]
                    )
                    if point or max(start, part.start) < min(end, part.end):
                        self.parts.append(part._replace(start=max(start, part.start), end=min(end, part.end)))
                        groups.append(len(gammas))
                kind = "concrete" if load.kind == "self_weight" else load.kind
                gammas.append(load.drag * getattr(loading.factors, kind).value)
        self._groups, self._gammas = np.array(groups), np.array(gammas)[:, None]
        self._patches, self._loads = np.split(np.array([each[1:6] for each in self.parts]), [4], axis=1)
        #: By group and patch.
        self._by_group = (self._groups == np.arange(len(gammas))[:, None]) * self._loads.T
        start, end, near, far = self._patches.T
        self._along = functools.lru_cache(kept_bases(mesh.grid))(lambda basis: basis.over(start, end))
        self._across = functools.cache(lambda knots: across_patches(np.frombuffer(knots), near, far))

    def _cover(self) -> Iterator[_Load]:
        """Over the whole width."""
        if (deck := self.mesh.deck).cover:
            cover = Covering(deck.cover, deck.spans_m, self.loading)
            for kind, title, weight in cover.layers:
                yield _Load(kind, kind, [_Part(title, 0, deck.length(), 0, deck.width_m, weight)], cover.drag)

    def _parts(self, load: DeckLoad) -> list[_Part]:
        deck = self.mesh.deck
        if load.type == "self_weight":
            weight = load.unit_weight_kn_m3 or unit_weight(self.loading.concrete_density_kg_m3.value)
            return _joined(each._replace(load=round(each.load * weight, 9)) for each in _volumes(self.mesh))
        along = (
            (load.from_m or 0, load.to_m or deck.length())
            if load.at_m is None
            else (self.mesh.carried.get(load.at_m, min(load.at_m, deck.length())),) * 2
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

    def gammas(self, surface: Surfaces) -> list[tuple[str, float]]:
        """By part: the name of its load, and its γfL where the first effect is at its worst."""
        factors = self._factors(self._by_group @ surface.under(self._patches))[self._groups, 0].tolist()
        owners = self._groups // (len(self._gammas) // len(self.loads))
        return [(self.loads[owner].name, factor) for owner, factor in zip(owners, factors, strict=True)]

    def each_load(self, surfaces: Surfaces) -> Floats:
        """By load and effect, with no factor."""
        effects = self._by_group @ surfaces.under(self._patches)
        found: Floats = effects.reshape(len(self.loads), -1, len(surfaces)).sum(axis=1)
        return found

    def as_built(self, line: int, along: Floats) -> Floats:
        """The moments in a member while each of its spans carries its share of the concrete alone, with no factor."""
        parts = [part[1:6] for each in self.loads if each.kind in EARLY_LOADS for part in each.parts]
        (start, end, near, far, loads), knots = np.array(parts).T, self.mesh.grid.knots
        loads *= between(self.mesh.lines, knots)[line] @ across_patches(knots, near, far)

        def from_the_left(x: Floats) -> Floats:
            first, last = ((x[:, None] - each).clip(0) for each in (start, end))
            found: Floats = -np.where(end > start, (first**2 - last**2) / 2, first) @ loads
            return found

        supports = np.array(self.mesh.deck.supports())
        result: Floats = from_the_left(along) - np.interp(along, supports, from_the_left(supports))
        return result

    def _together(self, rows: list[int], influences: Floats) -> tuple[_Part, float]:
        """The slices of a haunch as one load, and its influence."""
        first, loads = self.parts[rows[0]], self._loads[rows, 0]
        if len(rows) == 1:
            return first, float(influences[rows[0]])
        start, end = self._patches[rows, :2].T
        mean = float(np.average(loads, weights=end - start))
        part = first._replace(
            title=f"{first.title}, mean of the haunch", start=start.min(), end=end.max(), load=mean
        )
        return part, float(loads @ influences[rows]) / mean

    def table(
        self, surface: Surfaces, sense: str, unit: str, others: Sequence[tuple[str, float]] = ()
    ) -> tuple[Table, float]:
        """The working of `worst` before γf3, with `others` that have their factors already."""
        influences = surface.under(self._patches)[:, 0]
        effects = influences * self._loads[:, 0]
        totals = np.bincount(self._groups, effects, len(self._gammas)).astype(float)
        factors = self._factors(totals[:, None])[self._groups, 0]

        def extent(start: float, end: float) -> str:
            return f"{start:.4g} to {end:.4g}" if end > start else f"at {start:.4g}"

        alike: dict[object, list[int]] = defaultdict(list)
        for index, part in enumerate(self.parts):
            alike[(part.haunch, part.near, self._groups[index]) if part.haunch else index].append(index)
        figures = [(*self._together(own, influences), float(factors[own[0]])) for own in alike.values()]
        whole = float(factors @ effects) + sum(value for _, value in others)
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
            )
            + tuple((title, "", "", None, None, None, value) for title, value in others),
            total=("Sum", None, None, None, None, None, whole),
        )
        return table, whole
