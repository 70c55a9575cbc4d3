"""The resistances of single sections, for the `checks` of a bridge file."""

from typing import Literal

from engine.bridge import Bridge, bridge_hash
from engine.bridge.sections import Check
from engine.cs455 import bond, shear
from engine.cs455.moment import moment_by_strains, moment_resistance
from engine.cs455.moment_formulae import yield_force
from engine.cs455.section import Section
from engine.errors import InputError, Problem
from engine.rating.covers import bend_force, layer_bond
from engine.rating.materials import resolve_materials
from engine.rating.sections import SectionBuilder
from engine.rating.statements import statement
from engine.record import SILENT, Calculation, Frozen, Notice, Sheet, Term, least, total
from engine.version import VERSION

CheckVerdict = Literal["pass", "fail", "not assessed"]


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


class ChecksResult(Frozen):
    engine_version: str
    input_hash: str
    checks: dict[str, CheckResult]
    warnings: tuple[Notice, ...]
    materials: tuple[Calculation, ...]


Outcome = tuple[float | None, CheckVerdict, str]


def _compared(resistance: float, effect: float | None, note: str = "") -> Outcome:
    if effect is None:
        return resistance, "not assessed", note
    return resistance, "pass" if effect <= resistance else "fail", note


def _moment(sheet: Sheet, check: Check, builder: SectionBuilder) -> Outcome:
    section, axial = (
        builder.build(sheet, check.bending, builder.sound(), links=False),
        check.axial_force_kn * 1e3,
    )
    if not axial:
        return _compared(
            float(moment_resistance(sheet, section, check.moment_method)) / 1e6, check.moment_knm
        )
    if check.moment_method == "formula":
        raise InputError("CS 455 5.2.2 needs zero axial force; use moment_method: strain_compatibility")
    moment = moment_by_strains(sheet, section, axial)
    if moment is None or moment.value < 0:
        return None if axial > 0 else 0.0, "fail", "The section cannot carry the axial force."
    reverse = builder.build(SILENT, "hogging" if check.bending == "sagging" else "sagging", builder.sound())
    other = moment_by_strains(SILENT, reverse, axial)
    if other is None or -other.value / 1e6 > (check.moment_knm or 0):
        return (
            moment.value / 1e6,
            "fail",
            "Its steel is lopsided, so it carries this axial force only with a larger moment.",
        )
    return _compared(moment.value / 1e6, check.moment_knm)


def _anchorage_force(sheet: Sheet, check: Check, builder: SectionBuilder, section: Section) -> Term:
    if check.anchorage_force_kn is not None:
        stated = sheet.given(
            "Eq 5.6d", "Anchorage force, as entered", "F_0", check.anchorage_force_kn * 1e3, "N"
        )
        limited = least(stated, Term("F_s", yield_force(SILENT, section).value))
        return sheet.step(
            "Eq 5.6d", "Anchorage force", "F_ub", limited, "N", limits=("", "The bars yield first.")
        )
    if check.anchorage is None:
        raise InputError(
            "CS 455 5.6 needs anchorage_force_kn or anchorage within 3d of an end support; else say support: internal"
        )
    forces, layers = [], {layer.name: layer for layer in section.tension}
    for bars in (each for each in builder.given.bars if each.name in layers):
        if bars.diameter_mm is None:
            raise InputError(f"the anchorage of {bars.name} depends on their diameter_mm, which is not given")
        layer = layers[bars.name]
        found = layer_bond(sheet, builder.given, bars, layer.steel, builder.sound())
        length = Term("L_a", check.anchorage.length_mm)
        force = bond.anchorage_resistance(
            sheet, f"Anchorage of {bars.name}", f"F_a{layer.tag}", found.strength, found.perimeter, length
        )
        if check.anchorage.bend:
            force += Term(
                f"F_bend{layer.tag}",
                bend_force(sheet, builder.given, bars, check.anchorage.bend, found, builder.sound()).value,
            )
        forces.append(least(force, layer.yield_force()))
    return sheet.step("Eq 5.6d", "Anchorage force", "F_ub", total(forces), "N")


def _links_count(sheet: Sheet, check: Check, basis: shear.ShearBasis) -> bool:
    assert check.moment_knm is not None and check.shear_kn is not None
    z = shear.flexural_lever_arm(sheet, basis.section)
    if not z.value:
        return False
    demand = shear.longitudinal_demand(
        sheet, basis, z, Term("M", check.moment_knm * 1e6), Term("V", check.shear_kn * 1e3)
    )
    return bool(demand.value <= shear.longitudinal_capacity(sheet, basis.section).value)


def _shear(sheet: Sheet, check: Check, builder: SectionBuilder) -> Outcome:
    section = builder.build(sheet, check.bending, builder.sound())
    if section.prestressed:
        return None, "not assessed", "Shear in prestressed sections (8.19) is not available."
    if check.axial_force_kn < 0:
        return None, "not assessed", "CS 455 5.6 does not cover shear with axial tension."
    basis, distance, note = shear.shear_basis(sheet, section), check.support_distance_mm, ""
    near = distance is not None and distance <= 3 * basis.d.value
    if basis.links and not (near and check.support == "end"):
        if check.moment_knm is None or check.shear_kn is None:
            note = "The links count only while 5.9.1 is met; give moment_knm and shear_kn to test that."
        elif not _links_count(sheet, check, basis):
            basis, note = basis.without_links(), "Equation 5.9.1 is not met, so the links do not count."
    if not near:
        resistance = shear.resistance_away_from_supports(sheet, basis)
    else:
        if check.support == "internal":
            factor = sheet.given(
                "5.6.3", "Factor for short anchorage", "Gamma", 1, note="An internal support."
            )
        else:
            z = shear.flexural_lever_arm(sheet, section)
            factor = shear.anchorage_factor(sheet, basis, z, _anchorage_force(sheet, check, builder, section))
        resistance = shear.resistance_near_support(sheet, basis, distance, factor)
        if (
            distance == 3 * basis.d.value
            and resistance.value > shear.resistance_away_from_supports(SILENT, basis).value
        ):
            resistance = shear.resistance_away_from_supports(sheet, basis)
    value, verdict, note = _compared(float(resistance) / 1e3, check.shear_kn, note)
    return value, "not assessed" if verdict == "pass" and "5.9.1 is met" in note else verdict, note


def _check(check: Check, builder: SectionBuilder) -> CheckResult:
    for index, tendon in enumerate(builder.given.tendons):
        if tendon.prestress_mpa >= builder.materials.steels[tendon.steel].strength:
            path = ("sections", builder.name, "tendons", index, "prestress_mpa")
            raise InputError(
                f"{tendon.prestress_mpa:g} is not less than the strength of {tendon.steel}", path
            )
    bending, shearing = Sheet(), Sheet()
    moment, force = _moment(bending, check, builder), _shear(shearing, check, builder)
    notices = [] if builder.profile.symmetric else [statement("level-axis")]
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
        moment_resistance_knm=moment[0],
        moment_verdict=moment[1],
        moment_note=moment[2],
        shear_resistance_kn=force[0],
        shear_verdict=force[1],
        shear_note=force[2],
        notices=tuple(notices),
        working=(bending.calculation("Moment resistance"), shearing.calculation("Shear resistance")),
    )


def check_sections(bridge: Bridge) -> ChecksResult:
    """With no `checks` in the file, each section is checked in sagging, away from supports and undamaged."""
    method = bridge.deck.moment_method if bridge.deck else "strain_compatibility"
    checks = bridge.checks or [
        Check(name=name, section=name, moment_method=method) for name in bridge.sections
    ]
    names = list(dict.fromkeys(check.section for check in checks))
    materials = resolve_materials(bridge, names, dated=False)
    builders = {name: SectionBuilder(name, bridge.sections[name], materials) for name in names}
    results, problems = {}, []
    for index, check in enumerate(checks):
        try:
            results[check.name] = _check(check, builders[check.section])
        except InputError as error:
            where = ("checks", index) if bridge.checks else ("sections", check.section)
            problems += [Problem(each.message, each.path or where) for each in error.problems]
    if problems:
        raise InputError(dict.fromkeys(problems))
    return ChecksResult(
        engine_version=VERSION,
        input_hash=bridge_hash(bridge),
        checks=results,
        warnings=(*materials.warnings, *([statement("undamaged")] if bridge.deterioration else [])),
        materials=tuple(materials.calculations.values()),
    )
