"""The resistances of single sections, for the `checks` of a bridge file."""

from engine.bridge import Bridge, bridge_hash
from engine.bridge.sections import Check
from engine.checks.notices import BeamNotices
from engine.checks.single.section import check_section, known_cables
from engine.checks.single.shear import CheckVerdict, Outcome, check_shear, compared
from engine.checks.single.torsion import check_planes, check_torsion
from engine.cs455.moment import moment_by_strains, moment_resistance
from engine.cs455.prestress.cables import Cable
from engine.errors import InputError, Problem
from engine.loading import default_loading
from engine.members.materials import resolve_materials
from engine.members.prestress.statements import stated
from engine.members.sections import SectionBuilder
from engine.members.statements import statement
from engine.rating.plausibility import doubts
from engine.record import SILENT, Calculation, Frozen, Notice, Sheet
from engine.version import VERSION


class CheckResult(Frozen):
    """A resistance of None has its reason beside it. With no effect to compare, a verdict is `not assessed`."""

    section: str
    bending: str
    moment_resistance_knm: float | None
    moment_verdict: CheckVerdict
    moment_note: str
    shear_resistance_kn: float | None
    shear_verdict: CheckVerdict
    shear_note: str
    notices: tuple[Notice, ...]
    working: tuple[Calculation, ...]
    #: With the check's moment and shear. None, with no note, unless a torque is given or torsion is described.
    torsion_resistance_knm: float | None = None
    torsion_verdict: CheckVerdict = "not assessed"
    torsion_note: str = ""
    #: The vertical shear that the weakest of the section's shear planes allows.
    longitudinal_shear_kn: float | None = None
    longitudinal_shear_verdict: CheckVerdict = "not assessed"
    longitudinal_shear_note: str = ""


class ChecksResult(Frozen):
    engine_version: str
    input_hash: str
    checks: dict[str, CheckResult]
    warnings: tuple[Notice, ...]
    materials: tuple[Calculation, ...]


def _moment(sheet: Sheet, check: Check, builder: SectionBuilder, cables: list[Cable]) -> Outcome:
    section = check_section(sheet, check, builder, cables, check.bending, links=False)
    axial = check.axial_force_kn * 1e3
    if not axial:
        return compared(float(moment_resistance(sheet, section, check.moment_method)) / 1e6, check.moment_knm)
    if check.moment_method == "formula":
        raise InputError("CS 455 5.2.2 needs zero axial force; use moment_method: strain_compatibility")
    moment = moment_by_strains(sheet, section, axial)
    if moment is None or moment.value < 0:
        return Outcome(None if axial > 0 else 0.0, "fail", "The section cannot carry the axial force.")
    reverse = check_section(
        SILENT, check, builder, cables, "hogging" if check.bending == "sagging" else "sagging"
    )
    other = moment_by_strains(SILENT, reverse, axial)
    if other is None or -other.value / 1e6 > (check.moment_knm or 0):
        return Outcome(
            moment.value / 1e6,
            "fail",
            "Its steel is lopsided, so it carries this axial force only with a larger moment.",
        )
    return compared(moment.value / 1e6, check.moment_knm)


def _bending(sheet: Sheet, check: Check, builder: SectionBuilder, cables: list[Cable]) -> Outcome:
    """An entered anchorage force is for shear, and leaves bars effective, as on a deck. It still bounds a pass."""
    outcome = _moment(sheet, check.model_copy(update={"anchorage_force_kn": None}), builder, cables)
    least, verdict, *_ = (
        _moment(SILENT, check, builder, cables) if check.anchorage_force_kn is not None else outcome
    )
    if least is None or outcome.resistance is None or least >= outcome.resistance:
        return outcome
    doubt = f"If the bars have only anchorage_force_kn at the support, bond limits this to {least:.1f} kNm (5.1 (5))."
    return _in_doubt(outcome, doubt) if verdict == "fail" else Outcome(outcome.resistance, verdict, doubt)


def _in_doubt(outcome: Outcome, doubt: str) -> Outcome:
    if outcome.resistance is None or not doubt:
        return outcome
    return outcome.unproved()._replace(note=f"{outcome.note} {doubt}".strip())


def _check(bridge: Bridge, check: Check, builder: SectionBuilder) -> CheckResult:
    bending, shearing, twisting, sliding = Sheet(), Sheet(), Sheet(), Sheet()
    cables, doubt = known_cables(bending, check, builder, bridge)
    moment = _in_doubt(_bending(bending, check, builder, cables), doubt)
    force, planes = check_shear(shearing, check, builder, bridge), check_planes(sliding, check, builder)
    torque = _in_doubt(check_torsion(twisting, check, builder, bridge), doubt)
    further = (
        twisting.calculation("Torsional resistance"),
        sliding.calculation("Longitudinal shear resistance"),
    )
    notices = [] if builder.profile.symmetric else [statement("level-axis")]
    if loose := ", ".join(each.given.name for each in cables if not each.area):
        notices.append(stated("loose", tendons=loose))
    twisted = () if torque.resistance is None else (builder,)
    described = BeamNotices(bridge, [builder], check.shear_method, twisted, check.torsion_method)
    notices += [*described.warnings(), *described.technical_approval(), *described.readings()]
    if check.axial_force_kn * 1e3 >= 0.1 * builder.concrete.fcu * builder.profile.area:
        notices.append(statement("column"))
    for bars in builder.given.bars:
        if bars.restrained and (fault := builder.restraint_fault(bars, builder.sound())):
            notices.append(
                statement("restraint", bars.name, bars=bars.name, section=builder.name, reason=fault[1])
            )
    return CheckResult(
        section=check.section,
        bending=check.bending,
        moment_resistance_knm=moment.resistance,
        moment_verdict=moment.verdict,
        moment_note=moment.note,
        shear_resistance_kn=force.resistance,
        shear_verdict=force.verdict,
        shear_note=force.note,
        notices=tuple(notices),
        working=(
            bending.calculation("Moment resistance"),
            shearing.calculation("Shear resistance"),
            *(each for each in further if each.steps),
        ),
        torsion_resistance_knm=torque.resistance,
        torsion_verdict=torque.verdict,
        torsion_note=torque.note,
        longitudinal_shear_kn=planes.resistance,
        longitudinal_shear_verdict=planes.verdict,
        longitudinal_shear_note=planes.note,
    )


def check_sections(bridge: Bridge) -> ChecksResult:
    """With no `checks` in the file, each section is checked in sagging, away from supports and undamaged."""
    methods = (
        bridge.deck.model_dump(include={"moment_method", "shear_method", "torsion_method"})
        if bridge.deck
        else {}
    )
    checks = bridge.checks or [Check(name=name, section=name, **methods) for name in bridge.sections]
    names = list(dict.fromkeys(check.section for check in checks))
    materials = resolve_materials(bridge, names, dated=False)
    builders = {name: SectionBuilder(name, bridge.sections[name], materials) for name in names}
    results, problems = {}, []
    for index, check in enumerate(checks):
        try:
            results[check.name] = _check(bridge, check, builders[check.section])
        except InputError as error:
            where = ("checks", index) if bridge.checks else ("sections", check.section)
            problems += [Problem(each.message, each.path or where) for each in error.problems]
    if problems:
        raise InputError(dict.fromkeys(problems))
    return ChecksResult(
        engine_version=VERSION,
        input_hash=bridge_hash(bridge),
        checks=results,
        warnings=(
            *doubts(bridge, default_loading()),
            *materials.warnings,
            *([statement("undamaged")] if bridge.deterioration else []),
        ),
        materials=tuple(materials.calculations.values()),
    )
