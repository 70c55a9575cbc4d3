"""Turn the file's materials into assessment properties, with the working and the notices that go with them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.bridge import Bridge
from engine.bridge import materials as given
from engine.bridge.sections import Section
from engine.cs455 import materials as clauses
from engine.cs455.concrete_strength import adopted_cores
from engine.cs455.factors import concrete_factors
from engine.cs455.materials import Concrete, Steel
from engine.cs455.steel_strength import adopted_steel
from engine.cs455.strength_record import Statistics
from engine.errors import InputError, Problem
from engine.record import Calculation, Notice, Sheet, Term
from engine.results.parts import MaterialResult

_FACTOR_TITLES = {"gamma_mc": "concrete", "gamma_mv": "shear in concrete", "gamma_mb": "bond"}
_Material = given.Concrete | given.Reinforcement | given.Prestressing


@dataclass
class _Strength:
    value: Term
    basis: given.Basis
    origin: str
    statistics: Statistics | None = None
    method: str = ""


@dataclass
class Materials:
    concretes: dict[str, Concrete] = field(default_factory=dict)
    steels: dict[str, Steel] = field(default_factory=dict)
    results: dict[str, MaterialResult] = field(default_factory=dict)
    calculations: dict[str, Calculation] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    technical_approval: list[Notice] = field(default_factory=list)


def _tested(
    sheet: Sheet, name: str, symbol: str, tests: given.Cores | given.SteelTests, found: Materials
) -> _Strength:
    key = "cores" if isinstance(tests, given.Cores) else "tests"
    try:
        statistics, estimate = (
            adopted_cores(tests) if isinstance(tests, given.Cores) else adopted_steel(tests)
        )
    except InputError as error:
        raise InputError(Problem(each.message, (key, *each.path)) for each in error.problems) from None
    for working in (statistics.corrections, estimate.working):
        if working:
            sheet.tables += working.tables
            sheet.steps += working.steps
    for notice in statistics.warnings:
        found.warnings.append(
            notice.model_copy(update={"key": f"{notice.key}:{name}", "text": f"{name}: {notice.text}"})
        )
    method = estimate.title[0].lower() + estimate.title[1:] if estimate.title[1].islower() else estimate.title
    origin = f"{statistics.count} {key}, {method}"
    if key == "cores":
        text = f"The strength of {name} comes from {origin} ({estimate.clause})."
        notice = Notice(
            key=f"cores:{name}:{estimate.method}",
            title="Worst credible strength from cores",
            text=text,
            clause="3.2",
        )
        found.technical_approval.append(notice)
    return _Strength(
        Term(symbol, estimate.strength_mpa), "worst_credible", origin, statistics, estimate.method
    )


def _stated(
    sheet: Sheet,
    name: str,
    symbol: str,
    material: _Material,
    value: float,
    year: int | None,
    found: Materials,
) -> _Strength:
    assert material.basis
    title = "Characteristic strength" if material.basis == "characteristic" else "Worst credible strength"
    stated = sheet.given(
        "3.1" if isinstance(material, given.Concrete) else "3.8", title, symbol, value, "MPa", "As entered."
    )
    if material.basis == "worst_credible":
        text = (
            f"The worst credible strength of {name}, {value:g} MPa, was entered without the tests behind it."
        )
        clause = "3.2" if isinstance(material, given.Concrete) else "3.8.5"
        found.technical_approval.append(
            Notice(
                key=f"entered-strength:{name}",
                title="Worst credible strength as entered",
                text=text,
                clause=clause,
            )
        )
        return _Strength(stated, material.basis, "As entered")
    if isinstance(material, given.Prestressing):
        return _Strength(stated, material.basis, "As specified")
    clause, rule = (
        ("3.1.3", clauses.old_concrete_strength)
        if isinstance(material, given.Concrete)
        else ("3.8.2", clauses.old_steel_strength)
    )
    limited = stated if year is None else rule(sheet, stated, year)
    if limited.value == value:
        return _Strength(stated, material.basis, "As specified")
    text = f"{name} dates from {year} and is untested, so {limited.value:g} MPa is used in place of {value:g} MPa."
    found.warnings.append(
        Notice(key=f"old-material:{name}", title="Strength limited by age", text=text, clause=clause)
    )
    return _Strength(limited, material.basis, f"Limited by {clause}")


def _by_age(sheet: Sheet, name: str, symbol: str, key: str, year: int | None, found: Materials) -> _Strength:
    clause, before, value = clauses.BY_AGE[key]
    if year is None or year >= before:
        dated = "no year is given" if year is None else f"this dates from {year}"
        message = (
            f"missing; CS 455 {clause} gives a strength only for material from before {before}, and {dated}"
        )
        raise InputError(message, (key,))
    text = (
        f"No strength is recorded for {name}, which dates from {year}. It is assumed to have {value:g} MPa, the most "
        f"that may be taken without tests for material from before {before}. Enter any lower figure from the records."
    )
    found.warnings.append(
        Notice(key=f"by-age:{name}", title="Strength assumed from age", text=text, clause=clause)
    )
    strength = sheet.given(
        clause, "Characteristic strength", symbol, value, "MPa", f"Assumed, as it dates from {year}."
    )
    return _Strength(strength, "characteristic", f"Assumed from its age ({clause})")


def _needs_year(material: _Material) -> bool:
    if material.basis != "characteristic" or isinstance(material, given.Prestressing):
        return False
    if isinstance(material, given.Concrete):
        return (material.fcu_mpa or 0) > clauses.OLD_CONCRETE_MPA
    return (material.fy_mpa or 0) > clauses.OLD_STEEL_MPA


def _concrete(
    sheet: Sheet, name: str, material: given.Concrete, strength: _Strength
) -> tuple[Concrete, dict[str, float]]:
    fcu, factors = float(strength.value), concrete_factors(strength.basis)
    for symbol, factor in factors.items():
        sheet.given("Table 2.13a", f"Partial factor for {_FACTOR_TITLES[symbol]}", symbol, factor)
    light = material.lightweight
    if light:
        clauses.require_lightweight_in_scope(fcu)
        note = "Where a clause changes for it, the working shows the factor as k_lw."
        sheet.remark("1.1", "Lightweight aggregate concrete", note)
    if material.modulus_gpa:
        modulus = sheet.given("3.5", "Tested modulus of elasticity", "E_cm", material.modulus_gpa, "GPa")
    else:
        modulus = clauses.short_term_modulus(
            sheet, strength.value, Term("D_c", light.density_kg_m3) if light else None
        )
    concrete = Concrete(
        name,
        fcu,
        **factors,
        modulus=float(modulus) * 1e3,
        fcu_bond=fcu,
        fcu_bearing=fcu,
        lightweight=light is not None,
        foamed_slag=light is not None and light.foamed_slag,
    )
    return concrete, factors


def _steel(
    sheet: Sheet, name: str, material: given.Reinforcement | given.Prestressing, strength: _Strength
) -> tuple[Steel, dict[str, float]]:
    value, modulus = float(strength.value), material.modulus_gpa * 1e3
    if isinstance(material, given.Reinforcement):
        grade = value == 460 if strength.basis == "characteristic" else material.grade_460
        steel = Steel(name, value, strength.basis, modulus, grade_460=grade, surface=material.surface)
    else:
        curve = tuple((point.strain, point.stress_mpa) for point in material.curve)
        steel = Steel(name, value, strength.basis, modulus, as_drawn=material.as_drawn, own_curve=curve)
    note = "Grade 460." if steel.grade_460 else ""
    if steel.gamma(True) != steel.gamma():
        note = f"{steel.gamma(True)} for steel whose depth was measured."
    sheet.given("Table 2.13a", "Partial factor for steel", "gamma_ms", steel.gamma(), note=note)
    return steel, {"gamma_ms": steel.gamma()}


def _add(found: Materials, name: str, material: _Material, year: int | None) -> None:
    sheet = Sheet()
    tests = material.cores if isinstance(material, given.Concrete) else material.tests
    symbol, key = {
        "concrete": ("f_cu", "fcu_mpa"),
        "reinforcement": ("f_y", "fy_mpa"),
        "prestressing": ("f_pu", "fpu_mpa"),
    }[material.type]
    if tests:
        strength = _tested(sheet, name, symbol, tests, found)
    elif getattr(material, key) is None:
        strength = _by_age(sheet, name, symbol, key, year, found)
    else:
        strength = _stated(sheet, name, symbol, material, getattr(material, key), year, found)
    if isinstance(material, given.Concrete):
        found.concretes[name], factors = _concrete(sheet, name, material, strength)
    else:
        found.steels[name], factors = _steel(sheet, name, material, strength)
        low, high = (100, 800) if isinstance(material, given.Reinforcement) else (800, 2_500)
        if not low <= strength.value.value <= high:
            raise InputError(
                f"the tests give {strength.value.value:.0f} MPa; expected {low} to {high} for {material.type}"
            )
    light = getattr(material, "lightweight", None)
    found.calculations[f"material:{name}"] = sheet.calculation(f"Strength of {name}")
    found.results[name] = MaterialResult(
        name=name,
        type=material.type,
        basis=strength.basis,
        strength_mpa=float(strength.value),
        origin=strength.origin + (f"; lightweight, {light.density_kg_m3:g} kg/m³" if light else ""),
        factors=factors,
        working=f"material:{name}",
        statistics=strength.statistics,
        method=strength.method,
    )


def _described_materials(section: Section) -> set[str]:
    """Those of its torsion and its shear planes."""
    crossing = {bars.steel for each in section.shear_planes for bars in each.crossing}
    return crossing | {each.steel for each in (section.torsion.flanges if section.torsion else ())}


def materials_used(bridge: Bridge, sections: list[str]) -> list[str]:
    return materials_in(bridge, [bridge.sections[name] for name in sections])


def materials_in(bridge: Bridge, sections: list[Section]) -> list[str]:
    names = set()
    for section in sections:
        names |= {
            section.concrete,
            *(each.steel for each in section.bars),
            *(each.steel for each in section.tendons),
        }
        names |= {each.steel for each in section.shear_steel()} | _described_materials(section)
        names |= section.prestress_materials()
    return [name for name in bridge.materials if name in names]


def _prestressed_lightweight(bridge: Bridge, sections: list[str]) -> list[Problem]:
    message = "is lightweight, and CS 455 1.1 does not cover prestressed lightweight aggregate concrete"
    return [
        Problem(f"{part.concrete} {message}", ("sections", name, *path, "concrete"))
        for name, section in bridge.sections.items()
        for part, path in ((section, ()), (section.in_situ, ("in_situ",)))
        if name in sections and section.tendons and part
        if getattr(bridge.materials[part.concrete], "lightweight", None)
    ]


def resolve_materials(
    bridge: Bridge, sections: list[str], *, dated: bool, also: Sequence[str] = ()
) -> Materials:
    """Those of these sections, and those in `also`. If `dated`, a strength that age could limit needs its year."""
    found, problems, undated = Materials(), _prestressed_lightweight(bridge, sections), []
    wanted = {*materials_used(bridge, sections), *also}
    for name in (each for each in bridge.materials if each in wanted):
        material = bridge.materials[name]
        year = material.year or bridge.year_built
        if year is None and _needs_year(material):
            undated.append(name)
        try:
            _add(found, name, material, year)
        except InputError as error:
            problems += [Problem(each.message, ("materials", name, *each.path)) for each in error.problems]
    if undated:
        reason = f"CS 455 3.1.3 and 3.8.2 limit the strength of old, untested material ({', '.join(undated)})"
        if dated:
            problems.append(Problem(f"missing; it is needed because {reason}", ("year_built",)))
        found.warnings.append(
            Notice(
                key="undated",
                title="No year is given",
                text=f"{reason}. No limit was applied.",
                clause="3.1.3, 3.8.2",
                may_overstate=True,
            )
        )
    if problems:
        raise InputError(problems)
    return found
