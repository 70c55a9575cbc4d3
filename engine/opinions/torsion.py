"""Torsion to Eurocode 2, by the model that CS 455 5.22 permits."""

import math
from collections.abc import Callable
from typing import cast

import numpy as np

from engine.bridge import Bridge
from engine.bridge.sections import Check
from engine.errors import InputError
from engine.mechanics.arrays import Floats
from engine.opinions.case import Code, Work, normal_weight, stated
from engine.opinions.eurocode import Eurocode
from engine.opinions.places import NOT_REBUILT, Places
from engine.rating.beams.member_torsion import MemberTorsion
from engine.rating.beams.rules import Rule
from engine.rating.beams.section_checks import check_torsion
from engine.rating.line_shear import LineShear
from engine.rating.result import Governing
from engine.rating.sections import SectionBuilder
from engine.record import SILENT, Calculation, Sheet, Term


def _torque(rule: Rule, sheet: Sheet, effects: Floats) -> float:
    return float(cast(Term, rule.working(sheet, effects)))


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


def of_rating(
    bridge: Bridge, places: Places, check: Governing, printed: Calculation
) -> tuple[Callable[[Code, Work], Term], float, float]:
    """How a code finds the torque, then CS 455's resistance and the torque in kNm, all with the effects at failure."""
    values, condition = stated([printed]), getattr(bridge.deck, "condition_factor", 1)
    given = {
        each.symbol: each
        for each in printed.steps
        if each.title.startswith(("Coexistent", "Torque", "Axial")) and not each.formula
    }
    if not given.keys() >= {"V", "M", "T"} or "T_R" not in values:
        raise InputError(NOT_REBUILT)
    axial, shear, moment, torque = (
        (given[key].value or 0) if key in given else 0 for key in ("N_t", "V", "M", "T")
    )
    effects = np.array(
        [-axial / 1e3, shear / 1e3, moment / (-1e6 if "hogging" in given["M"].title else 1e6), torque / 1e6]
    )
    for deck, x, across in places.candidates(check):
        line = LineShear(deck)
        own, other = (
            MemberTorsion(line, method, supported=not across).rules(x)
            for method in (getattr(bridge.deck, "torsion_method", "cs455"), "eurocode")
        )
        if own and math.isclose(_torque(own[0], SILENT, effects), values["T_R"], rel_tol=2e-3, abs_tol=1e3):
            break
    else:
        raise InputError(NOT_REBUILT)

    def resistance(code: Code, work: Work) -> Term:
        builder = deck.zones.at(x).builder
        return _by_eurocode(code, work, builder, lambda: condition * _torque(other[0], work, effects))

    return resistance, condition * values["T_R"] / 1e6, condition * torque / 1e6
