"""Factored permanent effects. Each load on each span is adverse or relieving as a whole."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.bridge.deck import PermanentLoad
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import Beam, Influence, ReactionInfluence
from engine.mechanics.tendon import restraint_effects
from engine.members.reinforced import ReinforcedMember
from engine.record import Table

STANDARD_GRAVITY = 9.80665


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


class Permanent:
    def __init__(
        self,
        member: ReinforcedMember,
        beam: Beam,
        loading: LoadingSet,
        locked: Sequence[tuple[str, Floats]] = (),
    ) -> None:
        self.member, self.beam, self.loading = member, beam, loading
        self.relieving, self.gamma_f3 = loading.factors.relieving.value, loading.factors.gamma_f3.value
        loads = member.layout.permanent_loads or (PermanentLoad(type="self_weight"),)
        stated = next(each.unit_weight_kn_m3 for each in loads if each.type == "self_weight")
        self.unit_weight = stated or loading.concrete_density_kg_m3.value * STANDARD_GRAVITY / 1e3
        self.parts = [part for index, load in enumerate(loads) for part in self._parts(index, load)]
        #: Sets of moments at the supports that prestress and building in stages may leave. The worst is added.
        self.locked = locked
        self._starts, self._ends, self._loads, self._gammas = np.array(
            [(p.start, p.end, p.load, p.gamma) for p in self.parts]
        ).T
        self._together = np.array([[a.group == b.group for a in self.parts] for b in self.parts], dtype=float)

    def _stretches(self, load: PermanentLoad) -> list[tuple[float, float, float]]:
        if load.type != "self_weight":
            return [
                (
                    load.from_m or 0,
                    self.member.length if load.to_m is None else load.to_m,
                    load.load_kn_m or 0,
                )
            ]
        found: list[tuple[float, float, float]] = []
        for zone in self.member.zones:
            line_load = round(self.unit_weight * zone.builder.profile.area / 1e6, 9)
            found.append(
                (found.pop()[0] if found and found[-1][2] == line_load else zone.start, zone.end, line_load)
            )
        return found

    def _parts(self, index: int, load: PermanentLoad) -> list[_Part]:
        gamma = getattr(self.loading.factors, "concrete" if load.type == "self_weight" else load.type).value
        title = load.name or load.type.replace("_", " ").capitalize()
        if load.at_m is not None:
            at = min(load.at_m, self.member.length)
            return [_Part(title, at, at, load.load_kn or 0, gamma, (index, 0), load.type)]
        return [
            _Part(
                title,
                max(start, span.start),
                min(end, span.end),
                line_load,
                gamma,
                (index, number),
                load.type,
            )
            for number, span in enumerate(self.member.spans)
            for start, end, line_load in self._stretches(load)
            if start < span.end and span.start < end
        ]

    def _influences(self, influence: Influence) -> Floats:
        """The effects of a unit of each part, by effect, part and section."""
        found = influence.areas(self._starts, self._ends)
        if (points := self._starts == self._ends).any():
            found[:, points] = influence.ordinates(self._starts[points, None] + 0 * influence.sections)
        return found

    def _factors(self, effects: Floats, sign: int) -> Floats:
        return np.where(sign * (self._together @ effects) > 0, self._gammas[:, None], self.relieving)

    def worst(self, x: Floats) -> Floats:
        """The greatest effect in each sense, by sign (positive, negative), effect and section."""
        found = self._worst(Influence(self.beam, x))
        return found + self._envelope(self._locked(x)) if self.locked else found

    def _locked(self, x: Floats) -> Floats:
        return np.array([restraint_effects(self.beam.supports, each, x) for _, each in self.locked])

    def _envelope(self, effects: Floats) -> Floats:
        return self.gamma_f3 * np.stack([effects.max(axis=0), -effects.min(axis=0)])

    def moments(self, x: Floats, *kinds: str) -> Floats:
        """Of the loads of these kinds, with no factor."""
        chosen = self._loads * np.array([each.kind in kinds for each in self.parts])
        found: Floats = chosen @ self._influences(Influence(self.beam, x))[0]
        return found

    def reactions(self) -> Floats:
        """The greatest in each sense, by sign (upward, downward) and support."""
        supports = self.beam.supports
        found = self._worst(ReactionInfluence(self.beam, np.arange(len(supports))))[:, 0]
        if not self.locked:
            return found
        return found + self._envelope((self._locked(supports + 1e-6) - self._locked(supports - 1e-6))[:, 1])

    def _worst(self, influence: Influence) -> Floats:
        effects = self._influences(influence) * self._loads[:, None]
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
        for part, influence, gamma in zip(
            self.parts, (sign * influences[:, 0]).tolist(), factors, strict=True
        ):
            whole += gamma * part.load * influence
            place = f"{part.start:g} to {part.end:g}" if part.end > part.start else f"at {part.start:g}"
            rows.append((part.title, place, part.load, influence, gamma, gamma * part.load * influence))
        if self.locked:
            effects = sign * self._locked(np.array([x]))[:, effect, 0]
            whole += (worst := float(effects.max()))
            rows.append((self.locked[int(effects.argmax())][0], "", None, None, None, worst + 0))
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
