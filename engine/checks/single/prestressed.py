"""The shear resistance of one prestressed section, for `spanrate check`."""

from dataclasses import replace

from engine.bridge import Bridge
from engine.bridge.sections import Check
from engine.checks.prestress.truss import DUCTS, truss
from engine.checks.prestress.truss_shear import chord_force
from engine.checks.single.section import check_cables, check_section
from engine.cs455.prestress import shear
from engine.cs455.prestress.cables import Stressed
from engine.cs455.prestress.geometry import breadth_at_ducts
from engine.errors import InputError
from engine.members.prestress.sections import ADDITIVE_DUCTS, stressed
from engine.members.sections import SectionBuilder
from engine.record import Sheet, Term

_NEEDS_EFFECTS = "give moment_knm and shear_kn to test that."


def check_state(sheet: Sheet, check: Check, builder: SectionBuilder, bridge: Bridge) -> Stressed:
    for tendon in builder.given.tendons:
        if tendon.system == "post_tensioned" and tendon.bond != "external" and not tendon.duct_mm:
            raise InputError(f"CS 455 8.23 needs the duct_mm of {tendon.name}")
    cables = check_cables(sheet, check, builder, bridge)
    if builder.topping and any(each.given.system == "post_tensioned" for each in cables):
        raise InputError(
            "the stage at which a composite section was post-tensioned is known only along a deck"
        )
    if builder.given.infill and not (builder.given.in_situ and builder.given.in_situ.precast):
        raise InputError("infill on a prestressed beam needs in_situ with the precast shape")
    section = check_section(sheet, check, builder, cables, check.bending)
    ducts = ADDITIVE_DUCTS if check.shear_method == "additive" else DUCTS
    # Unless it is stated, the unit is taken to carry all of a sagging moment.
    early = check.moment_knm if check.bending == "sagging" else 0
    early = early if check.precast_moment_knm is None else check.precast_moment_knm
    return replace(
        stressed(builder, section, check.bending, cables),
        web=breadth_at_ducts(builder.stages, cables, [(each.depth, each.depth) for each in cables], *ducts),
        precast_moment=1e6 * (early or 0),
    )


def prestressed_shear(
    sheet: Sheet, check: Check, builder: SectionBuilder, bridge: Bridge
) -> tuple[float | None, str, bool]:
    """In kN, with a note, and whether the value holds for the check's own moment and shear."""
    if check.axial_force_kn:
        return None, "Shear in a prestressed section with an axial force is not covered.", False
    try:
        state = check_state(sheet, check, builder, bridge)
    except InputError as error:
        return None, f"{str(error)[0].upper()}{str(error)[1:]}.", False
    known = check.moment_knm is not None and check.shear_kn is not None
    moment, force = Term("M", 1e6 * (check.moment_knm or 0)), Term("V", 1e3 * (check.shear_kn or 0))
    if check.shear_method != "additive":
        found = truss(sheet, state, bridge.eurocode)
        capacity = sheet.given(
            "5.10.3 (3)", "Force that the tension steel can carry", "F_tu", found.shape.capacity.value, "N"
        )
        links = not (
            known and found.best and chord_force(sheet, found, 1, moment, force).value > capacity.value
        )
        note = "" if links else "The tension steel cannot carry the truss's force, so the links do not count."
        note = note if known else f"The truss holds only while the tension steel does; {_NEEDS_EFFECTS}"
        return float(found.resistance(sheet, 1, links=links)) / 1e3, note, known
    basis = shear.shear_basis(sheet, state)
    if known:
        return float(shear.resistance_under(sheet, basis, 1, moment.value, force.value)) / 1e3, "", True
    note = f"This holds only while the section is uncracked, below {basis.m_cr.value / 1e6:.0f} kNm; {_NEEDS_EFFECTS}"
    return (
        float(shear.shear_resistance(sheet, basis, 1, None, linked=bool(basis.links.value))) / 1e3,
        note,
        False,
    )
