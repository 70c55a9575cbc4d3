"""Find the strut-and-tie model in which a nib carries most (5.11.1 (4)).

Every model that passes the rules is a lower bound, so the search need not be perfect. Nodes are tried over a range
that closes in on the best so far. The ties give a quick estimate of each, and only one that might win is checked.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from engine.bridge.elements.strut_and_tie import StrutAndTie
from engine.checks.elements.details.nib_layouts import Arrangement, Layout, NibState
from engine.checks.elements.details.truss_limits import TrussLimits, design_stresses, tie_strengths
from engine.checks.elements.details.truss_model import APART, TrussModel
from engine.checks.elements.details.truss_rules import geometry_faults
from engine.checks.elements.details.truss_sharing import brittle_ties
from engine.cs455 import strut_and_tie as clauses
from engine.errors import InputError
from engine.mechanics.arrays import Floats
from engine.mechanics.truss import Truss
from engine.members.materials import Materials
from engine.record import SILENT

#: The size of the range in each round, and the number of trials in it. The first overhangs, to try the very ends.
_ROUNDS = ((1.3, 160), (0.5, 40), (0.25, 30), (0.12, 25), (0.06, 20), (0.03, 15))
#: Steps that spread trials evenly through a cube, however many there are.
_STEPS = 1.2207440846 ** -np.arange(1.0, 4)
#: The force in the diagonal bars for a load of 1, where they share it.
_SHARES = np.linspace(0, 2.5, 251)
#: Where there is room, struts are this much wider than they need be, so that the check names what is really weakest.
_SPARE = 1.2
_NARROWEST = 10
#: A model must gain this much over the best so far to be worth checking.
_GAIN = 1.002


class Found(NamedTuple):
    #: In kN.
    carried: float
    title: str
    model: StrutAndTie


class _Estimate(NamedTuple):
    #: No less than the layout carries, in kN.
    carried: float
    #: Of each strut and then each tie, in its own sense, for a load of 1.
    forces: Floats


class NibSearch:
    def __init__(self, state: NibState, materials: Materials) -> None:
        self.state, self.materials, self.concrete = state, materials, state.damage.concrete
        #: In kN/mm².
        self.stress = (
            float(clauses.strut_limit(SILENT, *design_stresses(SILENT, self.concrete), cracked=True)) / 1e3
        )
        self._strengths: dict[object, list[float]] = {}
        self.best: Found | None = None
        #: Why the last model that was checked is no use.
        self.fault = (
            f"no struts meet its bars at over {clauses.LEAST_ANGLE}° and balance the load (CS 455 5.13.2)"
        )
        for title, arrangement in state.arrangements():
            self._search(title, arrangement)

    def _breadth(self, strut: str) -> float:
        return min(self.state.thickness, self.state.joint.bearing_breadth_mm if "A" in strut else math.inf)

    def _room(self, layout: Layout, strut: str) -> float:
        """The width that the soffit leaves to a strut along it."""
        low = min(layout.points[each][1] for each in strut) - self.state.soffit
        return 2 * low if set(strut) <= set("HBE") else math.inf

    def _estimate(self, layout: Layout) -> _Estimate | None:
        names, count = list(layout.points), len(layout.struts)
        ends = [*layout.struts, *(each.start_node + each.end_node for each in layout.ties)]
        if any(math.dist(*pair) < APART for pair in itertools.combinations(layout.points.values(), 2)):
            return None
        held = [(names.index(name), axis) for name, axis in (("E", 0), ("E", 1), ("F", 0))]
        truss = Truss([*layout.points.values()], [(names.index(e[0]), names.index(e[1])) for e in ends], held)
        if truss.sharpest(count) <= clauses.LEAST_ANGLE:
            return None
        load = np.zeros((len(names), 2))
        load[names.index("A")] = -self.state.joint.horizontal_ratio, -1
        solved, loose = truss.solve(load)
        if loose:
            return None
        for tie in (each for each in layout.ties if each not in self._strengths):
            self._strengths[tie] = tie_strengths(tie, self.concrete, self.materials.steels[tie.steel])
        strengths, forces = [self._strengths[each] for each in layout.ties], solved[None]
        for state in truss.self_stresses():
            diagonal = ends.index("HG")
            brittle = (
                t.section_loss_pct or min(s) < s[0] for t, s in zip(layout.ties, strengths, strict=True)
            )
            if not state[diagonal] or np.fromiter(brittle, bool) @ np.abs(state[count : len(ends)]):
                return None
            forces = solved + np.outer(_SHARES - solved[diagonal], state / state[diagonal])
        forces = forces[:, : len(ends)] * np.where(np.arange(len(ends)) < count, -1, 1)
        if not len(forces := forces[forces.min(axis=1) > -1e-9]):
            return None
        limits = [self.stress * self._breadth(e) * self._room(layout, e) for e in layout.struts]
        limits += [max(min(each), 1e-6) for each in strengths]
        used = (forces / limits).max(axis=1)
        return _Estimate(1 / used.min(), forces[used.argmin()])

    def _check(self, title: str, layout: Layout, estimate: _Estimate, floor: float) -> float:
        """The load that it carries, with the widest struts that fit. Nil if none gives more than `floor`."""
        count = len(layout.struts)
        targets = (
            _SPARE * estimate.carried,
            *(floor + e * (estimate.carried - floor) for e in (1, 0.5, 0.15)),
        )
        for target in targets:
            widths = [
                min(max(target * force / self.stress / self._breadth(e), _NARROWEST), self._room(layout, e))
                for e, force in zip(layout.struts, estimate.forces[:count].tolist(), strict=True)
            ]
            try:
                model = TrussModel(self.state.model(layout, widths))
                if fault := next(geometry_faults(model), None):
                    self.fault = fault.message
                    continue
                limits = TrussLimits(model, self.materials, self.concrete)
            except InputError as error:
                self.fault = error.problems[0].message
                continue
            if brittle_ties(limits):
                return 0
            tensions = estimate.forces * [each.sign for each in model.members]
            redundants = np.linalg.lstsq(model.tensions[:, 2:], tensions - model.tensions[:, 0])[0]
            forces = [(each.resistance, each.weights @ [1, 0, *redundants]) for each in limits.each]
            carried = max(min(resistance / force for resistance, force in forces if force > 1e-9), 1e-9)
            if not self.best or carried > self.best.carried:
                self.best = Found(carried, title, model.given)
            return float(carried)
        return 0

    def _search(self, title: str, arrangement: Arrangement) -> None:
        centre, most, tried = np.full(3, 0.5), 0.0, 0
        for size, count in _ROUNDS:
            spread = (0.5 + np.outer(tried + np.arange(count), _STEPS)) % 1 - 0.5
            places, tried = (centre + size * spread).clip(0, 1), tried + count
            layouts = [(each, arrangement(*each.tolist())) for each in places]
            trials = [(found, *each) for each in layouts if (found := self._estimate(each[1]))]
            # A layout whose best estimate falls well short of another's model will not catch it up.
            if (
                self.best
                and max((each[0].carried for each in trials), default=0) * (1 + size / 2) < self.best.carried
            ):
                return
            for estimate, place, layout in sorted(trials, key=lambda each: -each[0].carried):
                if estimate.carried <= _GAIN * most:
                    break
                if (carried := self._check(title, layout, estimate, most)) > most:
                    centre, most = place, carried
            if not most:
                return
