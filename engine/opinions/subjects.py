"""What a finding's check was made on, in the form that a code takes."""

from collections.abc import Callable
from dataclasses import dataclass

from engine.bridge.sections import Face
from engine.checks.across import AcrossCheck
from engine.checks.axial import AxialBending
from engine.checks.check import Check
from engine.checks.combined import CombinedCheck
from engine.checks.directions import DirectionCheck
from engine.checks.finding import Finding
from engine.checks.prestress.shear import JointShear
from engine.checks.table import ModeCheck
from engine.checks.torsion.cs455 import EFFECT as TORSION
from engine.cs455.section import effective_depth
from engine.errors import InputError
from engine.members.member import Member
from engine.opinions import tendons, torsion
from engine.opinions.case import Case, Code, Work
from engine.opinions.shear_path import ShearPath
from engine.record import Calculation, Sheet, Term, cos, total


@dataclass(frozen=True)
class Subject:
    #: In the engine's units, or in kNm/m.
    resistance: Callable[[Code, Work], Term]
    working: Calculation | None = None
    #: CS 455's resistance and the demand, where they are not those of the check itself.
    own: tuple[float, float] | None = None


def _conditioned(work: Work, member: Member, resistance: Term, unit: str) -> Term:
    if member.condition_factor == 1:
        return resistance
    reduced = Term("F_c", member.condition_factor) * resistance
    return work.step("CS 455 2.12.1", "With the condition factor", "R", reduced, unit)


def _twisted_slab(check: DirectionCheck) -> Subject:
    """Both layers of bars, resolved into the direction that governs CS 455."""
    sheet = Sheet()
    sections = [each.member.section(each.x, check.face, sheet, links=False) for each in check.bars]

    def resolved(code: Code, work: Work) -> Term:
        parts = []
        for number, (way, bars, section) in enumerate(
            zip(("along", "across"), check.bars, sections, strict=True), 1
        ):
            name, breadth = bars.member.builder(bars.x).name, Term("b", 1e3 * bars.member.width(bars.x))
            work.remark("CS 455 6.2.2", f"Bars {way} the deck", f"Section {name}, as the rating found it.")
            moment = _conditioned(work, bars.member, code.moment(work, Case(section)), "Nmm")
            moment = work.step(
                "CS 455 6.2.2", "For each metre", f"M_{number}", moment / breadth / 1000, "kNm/m"
            )
            parts.append(moment * cos(Term(f"alpha_{number}", bars.angle) - Term("theta", check.theta)) ** 2)
        return work.step(
            "CS 455 Eq 6.2.2", "Resistance in the direction that governs", "M_n", total(parts), "kNm/m"
        )

    return Subject(
        resolved, sheet.calculation("The bars along and across the deck, as the rating found them")
    )


def _face(check: Check | None) -> Face:
    """That of a check of plain bending or shear."""
    if isinstance(check, AcrossCheck | AxialBending):
        return check.face
    if (
        isinstance(check, ModeCheck)
        and check.effect in ("moment", "shear")
        and not isinstance(check.owner, JointShear)
    ):
        return check.mode.face
    raise InputError(
        "the codes are compared in plain bending, shear, torsion and punching; this check is none of those"
    )


def subject_of(found: Finding) -> Subject:
    check, sheet = found.check, Sheet()
    if isinstance(check, DirectionCheck):
        return _twisted_slab(check)
    if isinstance(check, CombinedCheck) and check.effect == TORSION:
        twisted, resistance, torque = torsion.of_rating(found, check)
        return Subject(twisted, own=(resistance, torque))
    face = _face(check)
    assert check
    (member, x), bending = check.sections[0], check.effect == "moment"
    section = member.section(x, face, sheet, links=not bending)
    title = f"Section {member.builder(x).name}, as the rating found it"
    if bending:
        axial = 1e3 * check.axial / member.condition_factor if isinstance(check, AxialBending) else 0
        case = Case(section, axial, detail=tendons.on_deck(member, x, face, 0))
        return Subject(
            lambda code, work: _conditioned(work, member, code.moment(work, case), "Nmm"),
            sheet.calculation(title),
        )
    effective_depth(sheet, section)
    path = ShearPath(found, section, face)
    return Subject(
        lambda code, work: _conditioned(work, member, path.resistance(code, work), "N"),
        sheet.calculation(title),
    )
