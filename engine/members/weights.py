"""Factored permanent effects. Each load on each span, or part between hinges, is adverse or relieving as a whole."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.bridge.deck import PermanentLoad
from engine.loading import LoadingSet
from engine.loading.figures import unit_weight
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import Beam, Influence, ReactionInfluence, net_of_haunch, restraint_effects
from engine.members.haunches import Haunch
from engine.members.layout import CoverLoad
from engine.members.movements import Restraint, restrained_movements
from engine.members.reinforced import ReinforcedMember
from engine.record import Table


@dataclass(frozen=True)
class _Part:
    """A line load in kN/m, or a point load in kN if it has no length."""

    title: str
    start: float
    end: float
    load: float
    gamma: float
    group: tuple[int, int]
    kind: str
    #: The slices of a haunch share one row of the table.
    haunch: Haunch | None = None


class Permanent:
    def __init__(
        self,
        member: ReinforcedMember,
        beam: Beam,
        loading: LoadingSet,
        locked: Sequence[Restraint] = (),
    ) -> None:
        self.member, self.beam, self.loading = member, beam, loading
        self.relieving, self.gamma_f3 = loading.factors.relieving.value, loading.factors.gamma_f3.value
        loads = member.layout.permanent_loads or (PermanentLoad(type="self_weight"),)
        stated = next(each.unit_weight_kn_m3 for each in loads if each.type == "self_weight")
        self.unit_weight = stated or unit_weight(loading.concrete_density_kg_m3.value)
        self.parts = [part for index, load in enumerate(loads) for part in self._parts(index, load)]
        #: Sets of moments at the supports that prestress and building in stages may leave. The worst is added.
        self.locked = locked
        self._restraints = [*filter(None, [locked]), *restrained_movements(member)]
        self._starts, self._ends, self._loads, self._gammas = np.array(
            [(p.start, p.end, p.load, p.gamma) for p in self.parts]
        ).T
        self._together = np.array([[a.group == b.group for a in self.parts] for b in self.parts], dtype=float)

    def _stretches(self, load: PermanentLoad) -> list[tuple[float, float, float, Haunch | None]]:
        if load.type != "self_weight":
            end = self.member.length if load.to_m is None else load.to_m
            return [(load.from_m or 0, end, load.load_kn_m or 0, None)]
        found: list[tuple[float, float, float, Haunch | None]] = []
        for zone in self.member.zones:
            for each in zone.slices():
                line_load = round(self.unit_weight * each.builder.profile.area / 1e6, 9)
                start = found.pop()[0] if found and found[-1][2] == line_load else each.start
                found.append((start, each.end, line_load, zone.haunch))
        return found

    def _parts(self, index: int, load: PermanentLoad) -> list[_Part]:
        gamma = getattr(self.loading.factors, "concrete" if load.type == "self_weight" else load.type).value
        title = load.name or load.type.replace("_", " ").capitalize()
        gamma *= load.drag if isinstance(load, CoverLoad) else 1
        if load.at_m is not None:
            at = min(load.at_m, self.member.length)
            return [_Part(title, at, at, load.load_kn or 0, gamma, (index, 0), load.type)]
        layout = self.member.layout
        spans = itertools.pairwise(sorted({0, *(each.end for each in layout.spans), *layout.hinges}))
        return [
            _Part(
                title, max(start, first), min(end, last), line_load, gamma, (index, number), load.type, haunch
            )
            for number, (first, last) in enumerate(spans)
            for start, end, line_load, haunch in self._stretches(load)
            if start < last and first < end
        ]

    def _influences(self, influence: Influence) -> Floats:
        """The effects of a unit of each part, by effect, part and section."""
        found = influence.areas(self._starts, self._ends)
        if (points := self._starts == self._ends).any():
            found[:, points] = influence.ordinates(self._starts[points, None] + 0 * influence.sections)
        return found

    def unfactored(self, influence: Influence) -> Floats:
        """By effect, part and section."""
        return self._influences(influence) * self._loads[:, None]

    def _factors(self, effects: Floats, sign: int) -> Floats:
        return np.where(sign * (self._together @ effects) > 0, self._gammas[:, None], self.relieving)

    def gammas(self, x: float, effect: int, sign: int) -> list[float]:
        """By part: γfL, where an effect at a position is at its worst."""
        found: list[float] = self._factors(self.unfactored(self.beam.influence_at(x))[effect], sign)[
            :, 0
        ].tolist()
        return found

    def worst(self, x: Floats) -> Floats:
        """The greatest effect in each sense, by sign (positive, negative), effect and section."""
        found = self._worst(Influence(self.beam, x))
        return found + sum(self._envelope(self._net(each, x)) for each in self._restraints)

    def _restrained(self, group: Sequence[Restraint], x: Floats) -> Floats:
        return np.array([restraint_effects(self.beam.supports, each, x) for _, each in group])

    def _net(self, group: Sequence[Restraint], x: Floats) -> Floats:
        return np.array([net_of_haunch(each, self.member.taper(x)) for each in self._restrained(group, x)])

    def _envelope(self, effects: Floats) -> Floats:
        return self.gamma_f3 * np.stack([effects.max(axis=0), -effects.min(axis=0)])

    def each_load(self, x: float) -> Floats:
        """By load, with no factor: the moment and the whole shear at a position, and the load's weight."""
        at = np.array([x])
        moment, shear = self._influences(Influence(self.beam, at))[..., 0]
        sizes = np.where(self._ends > self._starts, self._ends - self._starts, 1)
        effects = self._loads * [moment, shear + self.member.taper(at) * moment, sizes]
        owners = np.array([each.group[0] for each in self.parts])
        found: Floats = (owners == np.arange(owners.max() + 1)[:, None]) @ effects.T
        return found

    def moments(self, x: Floats, *kinds: str) -> Floats:
        """Of the loads of these kinds, with no factor."""
        chosen = self._loads * np.array([each.kind in kinds for each in self.parts])
        found: Floats = chosen @ self._influences(Influence(self.beam, x))[0]
        return found

    def reactions(self) -> Floats:
        """The greatest in each sense, by sign (upward, downward) and bearing."""
        beam = self.beam
        found = self._worst(ReactionInfluence(beam, np.arange(len(beam.bearings))))[:, 0]
        for group in self._restraints:
            before, after = (self._restrained(group, beam.bearings + side)[:, 1] for side in (-1e-6, 1e-6))
            count = len(beam.supports)
            found += self._envelope(
                np.hstack([(after - before)[:, :count], after[:, count:] * beam.hinge_senses])
            )
        return found

    def _worst(self, influence: Influence) -> Floats:
        effects = self.unfactored(influence)
        return self.gamma_f3 * np.stack(
            [sign * (self._factors(effects, sign) * effects).sum(axis=1) for sign in (1, -1)]
        )

    def table(self, x: float, effect: int, sign: int, sense: str) -> tuple[Table, float]:
        """The working of `worst` before γf3, positive in the sense checked."""
        unit = "kN" if effect else "kNm"
        influences = self._influences(self.beam.influence_at(x))[effect]
        factors = self._factors(influences * self._loads[:, None], sign)[:, 0].tolist()
        rows: list[tuple[str | float | None, ...]] = []
        whole = 0.0
        for _, alike in itertools.groupby(enumerate(self.parts), lambda e: (e[1].group, e[1].haunch or e[0])):
            own, parts = map(list, zip(*alike, strict=True))
            first, last, gamma = parts[0], parts[-1], factors[own[0]]
            load, influence = first.load, sign * float(influences[own[0], 0])
            if len(own) > 1:
                load = float(np.average(self._loads[own], weights=(self._ends - self._starts)[own]))
                influence = sign * float(self._loads[own] @ influences[own, 0]) / load
            whole += gamma * load * influence
            place = f"{first.start:g} to {last.end:g}" if last.end > first.start else f"at {first.start:g}"
            title = f"{first.title}, mean of the haunch" if first.haunch else first.title
            rows.append((title, place, load, influence, gamma, gamma * load * influence))
        for group in self._restraints:
            effects = sign * self._net(group, np.array([x]))[:, effect, 0]
            whole += (worst := float(effects.max()))
            if title := group[int(effects.argmax())][0]:
                rows.append((title, "", None, None, None, worst + 0))
        table = Table(
            title=f"Permanent {sense}: each load times the area under the influence line, or its ordinate",
            headings=("Load", "Place, m", "Load, kN/m or kN", "Influence", "γfL", f"Effect, {unit}"),
            decimals=(0, 0, 3, 4, 2, 2),
            rows=tuple(rows),
            total=("Sum", None, None, None, None, whole),
        )
        return table, whole

    def relieving_weight(self, start: float, end: float) -> float:
        """The factored permanent load between two positions, where it holds the deck down."""
        within = (self._starts >= start) & (self._ends <= end)
        weights = self._loads * np.where(self._ends > self._starts, self._ends - self._starts, 1)
        return float(self.gamma_f3 * self.relieving * weights[within].sum())
