"""Rate a strut-and-tie model."""

import functools
import operator
from collections.abc import Iterator

import numpy as np

from engine.bridge.elements.strut_and_tie import StrutAndTie
from engine.checks.check import Words, Working
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.details.statements import detail_statement, warn_of_deck_defects
from engine.checks.elements.details.truss_figure import truss_figure
from engine.checks.elements.details.truss_limits import Limit, TrussLimits, scope
from engine.checks.elements.details.truss_model import TrussModel, refuse
from engine.checks.elements.details.truss_rules import geometry_faults
from engine.checks.elements.details.truss_sharing import brittle_ties, shared
from engine.checks.elements.point_loads import load_faults
from engine.checks.finding import Finding
from engine.checks.tabulated import divided
from engine.cs455.materials import Concrete
from engine.loading.cases import LoadCase
from engine.loading.combinations import VX, Loads, N
from engine.mechanics.limits import LARGEST_FACTOR, rounded_down
from engine.record import Calculation, Sheet, Table


def checked_model(given: StrutAndTie) -> TrussModel:
    model = TrussModel(given)
    refuse(geometry_faults(model))
    return model


class StrutAndTieChecker(Checker):
    title = "Strut-and-tie model"

    def __init__(
        self,
        context: Context,
        given: StrutAndTie,
        concrete: Concrete | None = None,
        *,
        inverted: bool = False,
    ) -> None:
        """`concrete` is given where it has degraded. An `inverted` model is drawn upside down."""
        super().__init__(context)
        refuse(
            fault
            for index, force in enumerate(given.forces)
            for fault in load_faults(force.loads, ("forces", index, "loads"), ("n_kn", "vx_kn"))
        )
        self.given, self.model = given, checked_model(given)
        self.scope = scope(given, context.materials, max(float(np.ptp(self.model.points, axis=0)[1]), 50))
        self.limits = TrussLimits(self.model, context.materials, concrete)
        self._figure = functools.partial(truss_figure, self.model, inverted=inverted)
        self.facts = [("Concrete", f"{given.concrete}, {given.thickness_mm:g} mm thick")]
        self.facts.append(
            ("Nodes, mm", "; ".join(f"{e.name} ({e.x_mm:.0f}, {e.y_mm:.0f})" for e in given.nodes))
        )
        if ties := [f"{e.start_node}–{e.end_node}, {e.count} × {e.diameter_mm:g} mm" for e in given.ties]:
            self.facts.append(("Ties", "; ".join(ties)))
        self.figures = [self._figure("The model, with struts at the widths that count")]
        self._state_assumptions()

    def cut_short(self) -> str:
        """The anchorages that the concrete has no room for."""
        return "; ".join(f"{length:.0f} mm at {place}" for place, length in self.limits.shortened.items())

    def _state_assumptions(self) -> None:
        given, notices = self.given, self.notices
        notices.readings.append(detail_statement("truss-limits"))
        notices.assumptions.append(detail_statement("truss"))
        notices.warnings += warn_of_deck_defects(self.context.bridge, given.name)
        ends = [
            f"{node} in tie {tie.start_node}–{tie.end_node} ({end.held_by.replace('_', ' ')})"
            for number, tie in enumerate(given.ties, len(given.struts))
            for node, end in ((tie.start_node, tie.start), (tie.end_node, tie.end))
            if not self.model.is_bonded(number, node, end)
        ]
        if cut := self.cut_short():
            notices.warnings.append(detail_statement("tie-room", name=given.name, ends=cut))
        if brittle := [self.model.members[each].title for each in brittle_ties(self.limits)]:
            notices.assumptions.append(
                detail_statement("truss-brittle", name=given.name, ties=", ".join(brittle))
            )
        elif self.model.sharing():
            notices.assumptions.append(detail_statement("truss-shared", name=given.name))
        if self.model.reactions[..., self.model.entries :].any():
            notices.warnings.append(detail_statement("truss-supports", name=given.name))
        if ends:
            notices.assumptions.append(detail_statement("tie-ends", name=given.name, ends=", ".join(ends)))
        if together := [", ".join(each.nodes) for each in given.forces if len(each.nodes) > 1]:
            notices.assumptions.append(
                detail_statement("equal-loads", name=given.name, nodes="; ".join(together))
            )

    def _loads(self, loading: LoadCase) -> Loads:
        found, size = [], 2 * len(self.given.forces)
        for index, force in enumerate(self.given.forces):
            matrix = np.zeros((size, 5))
            matrix[2 * index, N] = matrix[2 * index + 1, VX] = 1
            found.append(self.context.loads(force.loads, loading).mapped(matrix))
        return functools.reduce(operator.add, found)

    def _reversals(self) -> Iterator[Limit]:
        """A strut carries no tension, and a tie no compression."""
        for number, member in enumerate(self.model.members):
            check, sheet = Words("reversal", "Reversal of a member's force", "5.12", member.title), Sheet()
            sheet.remark("5.12", "Resistance", f"None: {member.title} carries force in one sense only.")
            yield Limit(
                check, -member.sign * self.model.tensions[number], 0, sheet.calculation(check.title), number
            )

    def _summary(self, found: list[tuple[Limit, Finding]]) -> Calculation:
        """A bearing face has a limit for each sense, of which the worse is shown."""
        worst = {limit.words: each for limit, each in sorted(found, key=lambda pair: -pair[1].factor)}
        rows = (
            (
                check.title,
                check.part,
                e.demand + 0,
                e.resistance,
                rounded_down(e.factor),
            )
            for check in dict.fromkeys(limit.words for limit, _ in found)
            if (e := worst[check]).resistance or e.factor < LARGEST_FACTOR
        )
        table = Table(
            title="Each check under its own worst loads",
            headings=("Check", "Place", "G + Q, kN", "Resistance, kN", "Factor"),
            decimals=(0, 0, 1, 1, 3),
            rows=tuple(rows),
        )
        return Calculation(title="Every strut, tie and node", tables=(table,))

    def findings(self, loading: LoadCase) -> list[Finding]:
        """The worst of each kind of check."""
        checks = [*self.limits.each, *self._reversals()]
        loads = shared(self.limits, checks, self._loads(loading))

        def working(limit: Limit) -> Working:
            """Only the checks that govern have a drawing."""
            calculations = [self.scope, self.limits.stresses, self._summary(found), limit.working]
            if round(dict(found)[limit].factor, 6) > round(ordered[-1][1].factor, 6):
                return Working(calculations)
            title = f"Forces under G + Q in kN, tension positive, for the check of {limit.words.part}"
            forces = loads.extreme(limit.weights).at(1)
            return Working(calculations, [self._figure(title, forces, limit.member)])

        def finding(limit: Limit) -> Finding:
            own, shown = loads.mapped(limit.weights[None]), functools.partial(working, limit)
            return divided(limit.words, own, np.ones(1), limit.resistance, "kN", shown, ("Force, kN",))

        found = [(limit, finding(limit)) for limit in checks]
        ordered = sorted(found, key=lambda each: -each[1].factor)
        worst = {each.words.effect: each for _, each in ordered}
        return [
            each for effect, each in worst.items() if effect != "reversal" or each.factor < LARGEST_FACTOR
        ]
