"""The `checks` of a bridge file, with each code's resistances beside those of CS 455."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from engine.bridge import Bridge
from engine.bridge.sections import Check
from engine.checks.single.prestressed import check_state
from engine.checks.single.section import check_section, known_cables
from engine.checks.single.shear import check_shear
from engine.cs455.prestress.shear import inclined_force
from engine.errors import InputError
from engine.loading import LoadingSet, default_loading
from engine.members.materials import resolve_materials
from engine.members.sections import SectionBuilder
from engine.opinions import tendons, torsion
from engine.opinions.answers import answers
from engine.opinions.case import Case, Code, Work, attempted
from engine.opinions.codes import CODES, notices
from engine.opinions.result import ALL_CODES, TITLES, ComparedCheck, ComparedChecks, SectionOpinion
from engine.rating.checks import CheckResult, check_sections
from engine.record import SILENT, Term


def _lift(bridge: Bridge, check: Check, builder: SectionBuilder) -> float:
    """The prestress across the member, in N, where CS 455 finds it."""
    if not builder.given.tendons or check.axial_force_kn:
        return 0
    state = attempted(lambda work: check_state(work, check, builder, bridge))[0]
    return float(inclined_force(SILENT, state, 1) or 0) if state else 0


def _case(bridge: Bridge, check: Check, builder: SectionBuilder) -> Case:
    shear = check_shear(SILENT, check, builder, bridge)
    return Case(
        builder.build(SILENT, check.bending, builder.sound()),
        axial_force=check.axial_force_kn * 1e3,
        moment=None if check.moment_knm is None else check.moment_knm * 1e6,
        shear=None if check.shear_kn is None else check.shear_kn * 1e3,
        support_distance=check.support_distance_mm,
        anchorage_force=shear.anchorage_force,
        anchorage_factor=shear.anchorage_factor,
        single_span=check.support == "end" and check.bending == "sagging",
        detail=tendons.of_section(bridge, builder, _lift(bridge, check, builder)),
    )


def _moment(code: Code, check: Check, builder: SectionBuilder, case: Case, work: Work) -> Term:
    """Near an end support, the steel has only the bond that CS 455 gives it."""
    cables, doubt = known_cables(work, check, builder, code.bridge)
    if doubt:
        work.caution(doubt)
    return code.moment(
        work, replace(case, section=check_section(SILENT, check, builder, cables, check.bending))
    )


def _shear(code: Code, check: Check, builder: SectionBuilder, case: Case, work: Work) -> Term:
    """Near the end of a pre-tensioned unit, the strands have only the prestress and the bond that CS 455 gives them."""
    if (
        check.support == "end"
        and check.support_distance_mm is not None
        and any(e.pre_tensioned for e in case.tendons)
    ):
        case = replace(case, section=check_state(work, check, builder, code.bridge).section)
    if check.tendon_slope_deg and case.tendons and not case.detail.lift:
        raise InputError("the tendons slope, and CS 455 has not found their force across the member")
    return code.shear(work, case)


def _opinion(
    code: Code, title: str, check: Check, builder: SectionBuilder, result: CheckResult
) -> SectionOpinion:
    case = _case(code.bridge, check, builder)
    asked: list[tuple[str, str, float, Callable[[Work], Term]]] = [
        ("moment", "knm", 1e6, partial(_moment, code, check, builder, case)),
        ("shear", "kn", 1e3, partial(_shear, code, check, builder, case)),
    ]
    if result.torsion_resistance_knm is not None:
        asked.append(("torsion", "knm", 1e6, partial(torsion.of_check, code, check=check, builder=builder)))
    fields: dict[str, Any] = {"title": title, "working": []}
    for effect, unit, scale, calculate in asked:
        found, reason, work = attempted(calculate)
        fields[f"{effect}_resistance_{unit}"] = None if found is None else float(found) / scale
        fields[f"{effect}_notes"] = [reason] if reason else work.cautions
        fields["working"] += (
            [] if reason else [work.calculation(f"{effect.capitalize()} resistance: {title}")]
        )
    return SectionOpinion(**fields)


def compare_checks(
    bridge: Bridge, codes: Sequence[str] = ALL_CODES, loading: LoadingSet | None = None
) -> ComparedChecks:
    """The loading set gives fatigue its vehicles."""
    result, given = check_sections(bridge), {each.name: each for each in bridge.checks}
    names = list(dict.fromkeys(each.section for each in result.checks.values()))
    materials, compared = resolve_materials(bridge, names, dated=False), {}
    for name, each in result.checks.items():
        builder = SectionBuilder(each.section, bridge.sections[each.section], materials)
        check = given.get(name) or Check(name=name, section=name)
        opinions = {key: _opinion(CODES[key](bridge), TITLES[key], check, builder, each) for key in codes}
        compared[name] = ComparedCheck(**dict(each), comparisons=opinions)
    return ComparedChecks(
        **dict(result) | {"checks": compared},
        answers=tuple(answers(bridge, loading or default_loading(), codes)),
        opinion_notices=notices(codes),
    )
