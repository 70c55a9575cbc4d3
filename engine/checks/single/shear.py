"""The shear resistance of a single section, for a check."""

from typing import Literal, NamedTuple

from engine.bridge import Bridge
from engine.bridge.eurocode import NationalValues
from engine.bridge.sections import Check
from engine.checks.single.prestressed import prestressed_shear
from engine.checks.single.section import anchored_force, check_section
from engine.checks.truss import Truss, eurocode_concrete, truss_of, truss_working
from engine.cs455 import shear
from engine.cs455.moment_formulae import yield_force
from engine.cs455.section import Section
from engine.ec2.shear import compression_factor
from engine.errors import InputError
from engine.members.sections import SectionBuilder
from engine.members.webs import web_basis
from engine.record import SILENT, Sheet, Term, greatest, least, total

CheckVerdict = Literal["pass", "fail", "not assessed"]


class Outcome(NamedTuple):
    resistance: float | None
    verdict: CheckVerdict = "not assessed"
    note: str = ""
    #: For shear near an end support: the force that is anchored there, in N, and Γ.
    anchorage_force: float | None = None
    anchorage_factor: float = 1

    def unproved(self) -> "Outcome":
        """A resistance that may be too high can fail, but not pass."""
        return self if self.verdict == "fail" else self._replace(verdict="not assessed")


def compared(resistance: float, effect: float | None, note: str = "") -> Outcome:
    if effect is None:
        return Outcome(resistance, "not assessed", note)
    return Outcome(resistance, "pass" if effect <= resistance else "fail", note)


def anchorage_force(sheet: Sheet, check: Check, builder: SectionBuilder, section: Section) -> Term:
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
        layer = layers[bars.name]
        forces.append(least(anchored_force(sheet, check, builder, bars, layer.tag), layer.yield_force()))
    return sheet.step("Eq 5.6d", "Anchorage force", "F_ub", total(forces), "N")


def _steel_capacity(sheet: Sheet, check: Check, builder: SectionBuilder) -> Term:
    return shear.longitudinal_capacity(sheet, check_section(SILENT, check, builder, [], check.bending))


def _links_count(sheet: Sheet, check: Check, builder: SectionBuilder, basis: shear.ShearBasis) -> bool:
    assert check.moment_knm is not None and check.shear_kn is not None
    z = shear.flexural_lever_arm(sheet, basis.section)
    if not z.value:
        return False
    demand = shear.longitudinal_demand(
        sheet, basis, z, Term("M", check.moment_knm * 1e6), Term("V", check.shear_kn * 1e3)
    )
    return bool(demand.value <= _steel_capacity(sheet, check, builder).value)


def near_an_end(check: Check, basis: shear.ShearBasis) -> bool:
    distance = check.support_distance_mm
    return check.support == "end" and distance is not None and distance <= 3 * basis.d.value


def _crushed(check: Check, builder: SectionBuilder, national: NationalValues) -> bool:
    stress = Term("sigma_cp", check.axial_force_kn * 1e3 / builder.profile.area)
    return bool(
        compression_factor(SILENT, eurocode_concrete(SILENT, builder.concrete, national), stress).value < 1
    )


def _by_truss(
    sheet: Sheet, check: Check, builder: SectionBuilder, basis: shear.ShearBasis, truss: Truss
) -> Outcome:
    """Equation 5.10.4 limits it at the section, and at the face of an end support within 3d."""
    moment, spares, note, force = Term("M", (check.moment_knm or 0) * 1e6), [], "", None
    if check.moment_knm is not None:
        # Near an end, the anchorage is checked at the support itself.
        near = near_an_end(check, basis)
        capacity = (
            shear.longitudinal_capacity(sheet, basis.section)
            if near
            else _steel_capacity(sheet, check, builder)
        )
        spares.append(capacity - moment / truss.arm)
    else:
        note = "The tension steel may limit the truss (5.10.4); give moment_knm to test that."
    if near_an_end(check, basis):
        back = greatest(
            moment - Term("V", (check.shear_kn or 0) * 1e3) * Term("a", check.support_distance_mm), 0
        )
        back = sheet.step("Eq 5.10.4", "Moment at the face of the support", "M_s", back, "Nmm")
        anchored = anchorage_force(sheet, check, builder, basis.section)
        force = float(anchored)
        spares.append(anchored - back / truss.arm)
    resistance = truss.best.resistance
    if spares:
        spare = least(*spares) if len(spares) > 1 else spares[0]
        spare = sheet.step("Eq 5.10.4", "Force that bending leaves in the tension steel", "F_x", spare, "N")
        if (most := truss.shear_for(spare.value)) < resistance.value:
            found = "Found by iteration, so that the tension below is no more than that force."
            resistance = sheet.given(
                "Eq 5.10.4", "Shear that the tension steel allows", "V", most, "N", found
            )
            note = f"The tension steel limits the truss (Equation 5.10.4). {note}".strip()
        truss.added_tension(sheet, resistance)
    outcome = compared(float(resistance) / 1e3, check.shear_kn, note)._replace(anchorage_force=force)
    return outcome.unproved() if check.moment_knm is None else outcome


def check_shear(sheet: Sheet, check: Check, builder: SectionBuilder, bridge: Bridge) -> Outcome:
    if builder.given.tendons:
        found, note, tested = prestressed_shear(sheet, check, builder, bridge)
        if found is None or not (tested or (check.shear_kn or 0) > found):
            return Outcome(found, "not assessed", note)
        return compared(found, check.shear_kn, note)
    section, national = builder.build(sheet, check.bending, builder.sound()), bridge.eurocode
    if check.axial_force_kn < 0:
        return Outcome(None, "not assessed", "CS 455 5.6 does not cover shear with axial tension.")
    if check.shear_method == "variable_angle_truss":
        basis, links = web_basis(SILENT, builder, section), builder.given.links
        if links and truss_of(SILENT, basis, links.name, national):
            if _crushed(check, builder, national):
                return Outcome(
                    None, "not assessed", "The truss is not applied with so much axial compression (αcw < 1)."
                )
            return _by_truss(sheet, check, builder, basis, truss_working(sheet, basis, links.name, national))
        sheet.remark(
            "5.10", "Variable angle truss", "It needs effective links at 45° or more, so it is not used."
        )
    basis, distance, note = web_basis(sheet, builder, section), check.support_distance_mm, ""
    near = distance is not None and distance <= 3 * basis.d.value
    untested, force, gamma = False, None, 1.0
    if basis.links and not (near and check.support == "end"):
        if check.moment_knm is None or check.shear_kn is None:
            untested = True
            note = "The links count only while 5.9.1 is met; give moment_knm and shear_kn to test that."
        elif not _links_count(sheet, check, builder, basis):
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
            anchored = anchorage_force(sheet, check, builder, section)
            factor = shear.anchorage_factor(sheet, basis, z, anchored)
            force, gamma = float(anchored), float(factor)
        resistance = shear.resistance_near_support(sheet, basis, distance, factor)
        if (
            distance == 3 * basis.d.value
            and resistance.value > shear.resistance_away_from_supports(SILENT, basis).value
        ):
            resistance = shear.resistance_away_from_supports(sheet, basis)
    outcome = compared(float(resistance) / 1e3, check.shear_kn, note)
    return (outcome.unproved() if untested else outcome)._replace(
        anchorage_force=force, anchorage_factor=gamma
    )
