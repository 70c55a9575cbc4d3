"""Torsion to Eurocode 2, by the model that CS 455 5.22 permits."""

from collections.abc import Callable
from typing import cast

from engine.bridge.sections import Check
from engine.checks.combined import CombinedCheck
from engine.checks.finding import Finding
from engine.checks.shear_rules import ShearRules
from engine.checks.single.torsion import check_torsion
from engine.checks.torsion.member import MemberTorsion
from engine.errors import InputError
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LARGEST_FACTOR, T
from engine.members.sections import SectionBuilder
from engine.opinions.case import Code, Work, normal_weight
from engine.opinions.eurocode import Eurocode
from engine.record import SILENT, Sheet, Term


def _torque(rule: CombinedCheck, sheet: Sheet, effects: Floats) -> float:
    return float(cast(Term, rule.resistance(sheet, effects)))


def _by_eurocode(code: Code, work: Work, builder: SectionBuilder, calculate: Callable[[], float]) -> Term:
    """Where the Eurocode's model does not apply, `calculate` falls back on CS 455's, which is no opinion."""
    if not isinstance(code, Eurocode):
        raise InputError("torsion is compared with Eurocode 2 only")
    normal_weight(builder.concrete)
    given = builder.given
    code.check_bars(
        work,
        (builder.materials.steels[e.steel].strength for e in (*given.bars, *given.shear_steel())),
        permitted_by="5.22",
    )
    torque = calculate()
    if not any(each.clause == "EC2 6.3.2" for each in work.steps):
        raise InputError(
            "the Eurocode's tube is applied to reinforced sections with effective closed links only"
        )
    work.caution("This is the model of CS 455 5.22 (2), so it has CS 455's partial factors.")
    return Term("T_R", torque)


def of_check(code: Code, work: Work, check: Check, builder: SectionBuilder) -> Term:
    chosen = check.model_copy(update={"torsion_method": "eurocode"})
    return _by_eurocode(
        code,
        work,
        builder,
        lambda: 1e6 * (check_torsion(work, chosen, builder, code.bridge)[0] or 0),
    )


def of_rating(found: Finding, check: CombinedCheck) -> tuple[Callable[[Code, Work], Term], float, float]:
    """How a code finds the torque, then CS 455's resistance and the torque in kNm, all with the effects at failure."""
    assert found.actions
    (member, x), (fixed, traffic) = check.sections[0], found.actions()
    condition = member.condition_factor
    actions = (fixed + (found.factor if found.factor < LARGEST_FACTOR else 1) * traffic) / condition
    other = MemberTorsion(ShearRules(member), "eurocode").checks(x)[0]

    def resistance(code: Code, work: Work) -> Term:
        return _by_eurocode(code, work, member.builder(x), lambda: condition * _torque(other, work, actions))

    return resistance, condition * _torque(check, SILENT, actions) / 1e6, condition * abs(float(actions[T]))
