"""The `checks` of a bridge file, with each code's resistances beside those of CS 455."""

from collections.abc import Sequence
from functools import partial

from engine.bridge import Bridge
from engine.bridge.sections import Check
from engine.loading import LoadingSet, default_loading
from engine.opinions.answers import answers
from engine.opinions.case import Case, Code, attempted, stated
from engine.opinions.codes import CODES, notices
from engine.opinions.result import ALL_CODES, TITLES, ComparedCheck, ComparedChecks, SectionOpinion
from engine.rating.checks import CheckResult, check_sections
from engine.rating.materials import resolve_materials
from engine.rating.sections import SectionBuilder
from engine.record import SILENT


def _case(check: Check, builder: SectionBuilder, result: CheckResult) -> Case:
    own = stated(result.working)
    return Case(
        builder.build(SILENT, check.bending, builder.sound()),
        axial_force=check.axial_force_kn * 1e3,
        moment=None if check.moment_knm is None else check.moment_knm * 1e6,
        shear=None if check.shear_kn is None else check.shear_kn * 1e3,
        support_distance=check.support_distance_mm if "a_v" in own else None,
        anchorage_force=own.get("F_ub"),
        anchorage_factor=own.get("Gamma", 1),
        single_span=check.support == "end" and check.bending == "sagging",
    )


def _opinion(code: Code, title: str, case: Case) -> SectionOpinion:
    moment, no_moment, bending = attempted(partial(code.moment, case=case))
    shear, no_shear, shearing = attempted(partial(code.shear, case=case))
    sheets = [(bending, "Moment"), (shearing, "Shear")]
    return SectionOpinion(
        title=title,
        moment_resistance_knm=None if moment is None else float(moment) / 1e6,
        moment_notes=(no_moment,) if no_moment else tuple(bending.cautions),
        shear_resistance_kn=None if shear is None else float(shear) / 1e3,
        shear_notes=(no_shear,) if no_shear else tuple(shearing.cautions),
        working=tuple(work.calculation(f"{what} resistance: {title}") for work, what in sheets if work.steps),
    )


def compare_checks(
    bridge: Bridge, codes: Sequence[str] = ALL_CODES, loading: LoadingSet | None = None
) -> ComparedChecks:
    """The loading set gives fatigue its vehicles."""
    result, given = check_sections(bridge), {each.name: each for each in bridge.checks}
    materials = resolve_materials(
        bridge, list(dict.fromkeys(e.section for e in result.checks.values())), dated=False
    )
    compared = {}
    for name, each in result.checks.items():
        builder = SectionBuilder(each.section, bridge.sections[each.section], materials)
        case = _case(given.get(name) or Check(name=name, section=name), builder, each)
        opinions = {key: _opinion(CODES[key](bridge), TITLES[key], case) for key in codes}
        compared[name] = ComparedCheck(**dict(each), comparisons=opinions)
    return ComparedChecks(
        **dict(result) | {"checks": compared},
        answers=tuple(answers(bridge, loading or default_loading(), codes)),
        opinion_notices=notices(codes),
    )
