"""The effects at a frame's stations: N, V, M, and the moment that slenderness and tolerances add to M."""

import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.analysis.frame.geometry import Geometry
from engine.analysis.frame.loads import SIDES, Standing
from engine.analysis.frame.mesh import Line, Mesh
from engine.analysis.frame.slenderness import eccentricities
from engine.bridge.frame import Springs
from engine.bridge.movements import alternatives
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.mechanics.arrays import Floats
from engine.mechanics.frame import FrameLoads
from engine.members.member import Member
from engine.record import Sheet
from engine.results.analysed import Analysed, LoadEffects, by_name

_SURCHARGED = {"no side": (0, 0), "both sides": (1, 1), "the left": (1, 0), "the right": (0, 1)}


class Station(NamedTuple):
    #: Indices of the member, and of the ground that is tried.
    member: int
    ground: int
    x: float


class Way(NamedTuple):
    """One way in which a load may act."""

    title: str
    factor: float
    #: Factored, by station and action.
    effects: Floats


class Soil(NamedTuple):
    """One state of the soil on the two sides."""

    title: str
    coefficients: tuple[float, float]
    #: Groups, of each of which one acts.
    standing: list[list[Way]]
    #: Of 1 kN/m². The first is none.
    surcharges: list[Way]
    #: For each of those, whether it is on the left and on the right.
    surcharged: Sequence[tuple[int, int]] = tuple(_SURCHARGED.values())


def _joined(loads: Sequence[FrameLoads]) -> FrameLoads:
    return FrameLoads(*map(np.concatenate, zip(*(vars(each).values() for each in loads), strict=True)))


class FrameAnalysis:
    def __init__(
        self, geometry: Geometry, members: Sequence[Member], loading: LoadingSet, along: Sequence[Floats]
    ) -> None:
        """`along` holds each member's stations."""
        self.deck, self.loading, self._along = geometry.deck, loading, along
        self.mesh, ground = Mesh(geometry, members, along), geometry.deck.ground
        moduli = (ground.modulus_kn_m3, ground.other_modulus_kn_m3) if isinstance(ground, Springs) else ()
        #: None stands for feet, or for a straight pressure.
        self.moduli: Sequence[float | None] = [each for each in moduli if each] or (None,)
        self.frames = [self.mesh.frame(each) for each in self.moduli]
        self.standing = Standing(self.mesh, self.frames[0], loading)
        self.weights, self.sheet = list(self.standing.weights()), Sheet()
        self.stations = [
            Station(member, ground, x)
            for ground in range(len(self.moduli))
            for member, own in enumerate(along)
            for x in own.tolist()
        ]
        softest = int(np.argmin([each or 0 for each in self.moduli]))
        compression = (
            self.actions(_joined([each.loads for each in self.weights]), softest)[..., 0].mean(-1).sum(0)
        )
        # Rocking on the ground bends nothing, so springs take no part in buckling.
        self._eccentricities = eccentricities(self.sheet, self.mesh, self.mesh.frame(), compression)

    def actions(self, loads: FrameLoads, ground: int = 0) -> Floats:
        frame = self.frames[ground]
        return frame.solve(self.mesh.balanced(frame, loads, pressure=not self.moduli[ground])).actions

    def _added(self, actions: Floats, index: int, along: Floats, compression: Floats) -> Floats:
        """A roof or a base also carries what sway adds at the end of each wall, falling to nil at mid-span."""
        line, found = self.mesh.lines[index], self._eccentricities[index].whole * compression
        for wall, own in zip(self.mesh.lines, self._eccentricities, strict=True):
            if own.sway and wall.placed.upright and not line.placed.upright:
                joints = np.array(line.placed.joints)
                span = np.diff(joints)[(joints.searchsorted(along) - 1).clip(0, len(joints) - 2)]
                share = (1 - 2 * np.abs(along - wall.placed.x) / span).clip(0)
                force = actions[:, wall.elements[-1 if line is self.mesh.top else 0], 0, 0]
                found += np.outer(force, own.sway * share / (2 if wall.placed.role == "inner wall" else 1))
        return found

    def effects(self, *loads: FrameLoads) -> Floats:
        """By load case, station and action."""
        found = []
        for ground in range(len(self.moduli)):
            actions = self.actions(_joined(loads), ground)
            for index, (line, along) in enumerate(zip(self.mesh.lines, self._along, strict=True)):
                own = self.mesh.effects(actions, line, along)
                found.append(np.dstack([own, self._added(actions, index, along, own[..., 0])]))
        return np.concatenate(found, axis=1)

    def influences(self) -> Floats:
        """Of 1 kN on each cell of `standing.edges`."""
        return self.effects(self.standing.from_above(np.eye(len(self.standing.edges) - 1)))

    def _ways(self, title: str, effects: Floats, *gammas: float) -> list[Way]:
        factors = (each * self.loading.factors.gamma_f3.value for each in gammas)
        return [Way(title, each, each * effects) for each in factors]

    def _common(self) -> Iterator[list[Way]]:
        relieving, water = self.loading.factors.relieving.value, self.deck.water
        for each, effects in zip(self.weights, self.effects(*(e.loads for e in self.weights)), strict=True):
            yield self._ways(each.title, effects, each.gamma, relieving)
        for group in alternatives(self.deck.movements):
            moved = zip(group, self.effects(*map(self.standing.moved, group)), strict=True)
            yield [
                way for each, effects in moved for way in self._ways(each.title, effects, 0, each.gamma_fl)
            ]
        if water and (level := min(water.inside_m, self.deck.height_m)):
            outside = self.effects(
                *(self.standing.water(e, level) for e in (0, 1)), self.standing.water_under(level)
            )
            yield self._ways(f"Water inside, to {level:g} m", -outside.sum(axis=0), 0, water.gamma_fl)

    @functools.cached_property
    def soils(self) -> list[Soil]:
        """Where the two sides differ, each is adverse or relieving on its own."""
        figures, common, water = self.standing.cover.figures, list(self._common()), self.deck.water
        least, active, rest = (
            e.value for e in (figures.least_pressure, figures.active_pressure, figures.at_rest_pressure)
        )
        states = {"Least earth pressure": (least, least), "Earth pressure at rest": (rest, rest)}
        if not self.deck.backfill:
            states = {"": (0, 0)}
        elif not self.deck.braced:
            states |= {"Unequal earth pressure, greater on the left": (rest, active)}
            states |= {"Unequal earth pressure, greater on the right": (active, rest)}
        earth, surcharge = (
            self.effects(load(0), load(1)) for load in (self.standing.earth, self.standing.surcharge)
        )
        gammas, found = (figures.adverse.value, figures.relieving.value), []
        for title, pair in states.items():
            k, groups = np.reshape(pair, (2, 1, 1)), [*common]
            if pair[0] != pair[1]:
                sides = zip(SIDES, pair, k * earth, strict=True)
                groups += [
                    self._ways(f"Earth on the {side}, K = {own:g}", e, *gammas) for side, own, e in sides
                ]
            elif pair[0]:
                groups.append(
                    self._ways(f"Earth on both sides, K = {pair[0]:g}", (k * earth).sum(axis=0), *gammas)
                )
            if water and (level := water.outside_m):
                # It takes its own weight from the soil's effective stress.
                beside = (1 - k) * self.effects(*(self.standing.water(side, level) for side in (0, 1)))
                effects = beside.sum(axis=0) + self.effects(self.standing.water_under(level))[0]
                groups.append(self._ways(f"Ground water, to {level:g} m", effects, 0, water.gamma_fl))
            surcharges = [
                self._ways(name, np.tensordot(on, k * surcharge, 1), gammas[0])[0]
                for name, on in [*_SURCHARGED.items()][: 1 if not pair[0] else 2 if self.deck.braced else 4]
            ]
            found.append(Soil(title, pair, groups, surcharges))
        return found

    def _place(self, x: float, y: float | None, name: str | None) -> tuple[Line, float]:
        lines = {each.placed.name.lower(): each for each in self.mesh.lines}
        if name:
            line = lines.get(name.lower())
            if y is not None or not line or not 0 <= x <= line.placed.length_m:
                listed = ", ".join(f"{e.placed.name} ({e.placed.length_m:g} m)" for e in lines.values())
                raise InputError(f"expected one distance along one of: {listed}")
            return line, x
        geometry, found = self.mesh.geometry, []
        if y is None:
            y = float(geometry.points(geometry.top, np.array(geometry.along_the_top(x)))[1])
        for line in lines.values():
            along = np.linspace(0, line.placed.length_m, round(line.placed.length_m * 1e3) + 1)
            gaps = np.linalg.norm(geometry.points(line.placed, along) - (x, y), axis=1)
            found.append((round(float(gaps.min()), 6), line, round(float(along[gaps.argmin()]), 6)))
        gap, line, at = min(found, key=lambda each: each[0])
        if gap > geometry.thickness(line.placed, at) / 2 + 1e-6:
            raise InputError(
                f"({x:g}, {y:g}) is {gap:.2f} m from the centre line of the nearest member, {line.placed.name.lower()}"
            )
        return line, at

    def analysed(self, x: float, y: float | None, name: str | None) -> Analysed:
        """With no Y, on the roof or the arch. Between two nodes, the moment curves as the shear says that it must."""
        (line, at), standing, k = (
            self._place(x, y, name),
            self.standing,
            self.standing.cover.figures.at_rest_pressure,
        )
        named = [(each.name, each.loads, 1.0) for each in self.weights]
        named += [("earth_at_rest", standing.earth(side), k.value) for side in (0, 1) if self.deck.backfill]
        loads = _joined([each for _, each, _ in named])
        index = int(np.clip(line.along.searchsorted(at, "right") - 1, 0, len(line.elements) - 1))
        start, end = line.along[index : index + 2]
        ends = self.mesh.effects(self.actions(loads), line, np.array([start + 1e-9, end - 1e-9]), net=False)
        part = (at - start) / (end - start)
        n, v, m = ((1 - part) * ends[:, 0] + part * ends[:, 1]).T
        m += (ends[:, 0, 1] - ends[:, 1, 1]) * (end - start) * part * (1 - part) / 2
        weights = -self.frames[0].resultants(loads.spread, loads.at_nodes)[:, 1]
        effects = (
            (
                key,
                LoadEffects(
                    axial_kn=own * n[i], shear_kn=own * v[i], moment_knm=own * m[i], reaction_kn=weights[i]
                ),
            )
            for i, (key, _, own) in enumerate(named)
        )
        return Analysed(member=line.member.span_at(at).name, position_m=at, loads=by_name(effects))
