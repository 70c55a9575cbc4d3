"""A code's shear resistance at a place in a rating, where the moment grows with the traffic as the shear does."""

from dataclasses import replace

from engine.bridge.sections import Face
from engine.bridge.shapes import Rectangle
from engine.checks.across import AcrossCheck
from engine.checks.check import Check
from engine.checks.finding import Finding
from engine.checks.shear import ReinforcedShear
from engine.checks.table import ModeCheck
from engine.checks.truss_shear import TrussShear
from engine.cs455.prestress.shear import inclined_force
from engine.cs455.section import Section
from engine.mechanics.limits import M, N
from engine.opinions import tendons
from engine.opinions.case import Case, Code, Work, attempted
from engine.place import MemberKind
from engine.record import SILENT, Term

_BISECTIONS = 14


def _lift(check: Check) -> float:
    """The prestress across the member, in N."""
    member, x = check.sections[0]
    if not (isinstance(check, ModeCheck) and member.prestress and member.builder(x).given.tendons):
        return 0
    state = member.prestress.sections.state_at(SILENT, x, check.mode.face)
    return float(inclined_force(SILENT, state, check.mode.sign) or 0)


def _beside_a_support(case: Case, check: ModeCheck) -> Case:
    """With what CS 455's rule took of the steel, the support and its anchorage."""
    owner, rules, x, face = check.owner, check.owner.rules, check.x, check.mode.face
    if (
        isinstance(owner, TrussShear)
        and owner.is_steel_force(check.mode)
        and (end := owner.anchoring(x, check.mode))
    ):
        return replace(case, anchorage_force=float(rules.anchorage_force(SILENT, end)))
    if not isinstance(owner, ReinforcedShear):
        return case
    basis, support, _ = owner.governing(x, check.mode)
    case = replace(
        case, continuing_area=float(basis.area), support_distance=support.distance(x) if support else None
    )
    if not (support and rules.anchors(support, x, face)):
        return case
    if face == "hogging":
        return replace(case, anchorage_force=0, anchorage_factor=0)
    force, gamma = rules.anchorage_force(SILENT, support), rules.anchorage_factor(SILENT, basis, support)
    return replace(case, anchorage_force=float(force), anchorage_factor=float(gamma))


class ShearPath:
    def __init__(self, found: Finding, section: Section, face: Face) -> None:
        check = found.check
        assert check and found.actions
        member, x = check.sections[0]
        # An edge zone is checked as a beam, but it is part of a slab.
        section = (
            replace(section, slab=True)
            if found.place.kind is MemberKind.STRIP and isinstance(member.builder(x).given.shape, Rectangle)
            else section
        )
        self.case = Case(
            section, detail=tendons.on_deck(member, x, face, _lift(check)), single_span=len(member.spans) == 1
        )
        if isinstance(check, ModeCheck):
            self.case = _beside_a_support(self.case, check)
        elif isinstance(check, AcrossCheck):
            self.case = replace(
                self.case, continuing_area=check.alignment * sum(each.area for each in section.tension)
            )
        # Raising the effects by the condition factor is the same as lowering the resistance.
        scale, actions = 1 / member.condition_factor, found.actions()
        self._shear = 1e3 * scale * (found.permanent + found.accompanying), 1e3 * scale * found.traffic
        #: The fixed part and the traffic's part of the moment and of the axial tension, where they matter.
        self._others = {
            letter: size * scale * actions[:, action]
            for letter, action, size in (("M", M, 1e6 if face == "sagging" else -1e6), ("N", N, -1e3))
            if actions[:, action].any()
        }

    def _at(self, traffic_factor: float) -> Case:
        found = {
            letter: max(fixed + traffic_factor * moving, 0)
            for letter, (fixed, moving) in self._others.items()
        }
        shear = self._shear[0] + traffic_factor * self._shear[1]
        return replace(self.case, shear=max(shear, 0), moment=found.get("M"), axial_force=-found.get("N", 0))

    def resistance(self, code: Code, work: Work) -> Term:
        """Before the condition factor: the shear that is carried when the code first finds failure."""
        fixed, moving = self._shear
        if not self._others or moving <= 0:
            return code.shear(work, self._at(1))

        def resisted(traffic_factor: float) -> float:
            return float(code.shear(Work(), self._at(traffic_factor)))

        low, high = 0.0, max(resisted(0) - fixed, 0) / moving
        if resisted(high) >= fixed + high * moving - 1:
            low = high
        for _ in range(_BISECTIONS if low < high else 0):
            middle = (low + high) / 2
            low, high = (middle, high) if resisted(middle) >= fixed + middle * moving else (low, middle)
        case = self._at(low)
        if case.moment is not None:
            work.given("Analysis", "Coexistent moment, as this code finds failure", "M", case.moment, "Nmm")
            bending = attempted(lambda sheet: code.moment(sheet, case))[0]
            if bending is not None and case.moment > bending.value:
                work.caution("The section would fail in bending before this shear is reached.")
        found = code.shear(work, case)
        if low == high or found.value <= 1.001 * (fixed + low * moving):
            return found
        note = "With any more traffic, the moment brings the resistance below the shear."
        return work.given("Analysis", "Shear at failure", "V_F", fixed + low * moving, "N", note)
