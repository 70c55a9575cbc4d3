"""The section of a check, with what bond allows its bars and strands so near an end support (5.1 (5), 8.17 (6))."""

import math
from dataclasses import replace

from engine.bridge import Bridge
from engine.bridge.sections import BarLayer, Check, Face
from engine.cs455 import bond
from engine.cs455.prestress import transmission
from engine.cs455.prestress.cables import Cable, with_cables
from engine.cs455.section import Section, effective_depth
from engine.errors import InputError
from engine.members.covers import bend_force, in_links, layer_bond
from engine.members.sections import SectionBuilder
from engine.record import SILENT, Sheet, Term, total


def anchored_force(
    sheet: Sheet, check: Check, builder: SectionBuilder, bars: BarLayer, tag: str, further: float = 0
) -> Term:
    """From the check's `anchorage`, if it has one, and a `further` length of bar within the span."""
    if bars.diameter_mm is None:
        raise InputError(f"the anchorage of {bars.name} depends on their diameter_mm, which is not given")
    found = layer_bond(sheet, builder.given, bars, builder.materials.steels[bars.steel], builder.sound())
    length = Term("L_a", further + (check.anchorage.length_mm if check.anchorage else 0))
    force = bond.anchorage_resistance(
        sheet, f"Anchorage of {bars.name}", f"F_a{tag}", found.strength, found.perimeter, length
    )
    if check.anchorage and check.anchorage.bend:
        bend = bend_force(sheet, builder.given, bars, check.anchorage.bend, found, builder.sound())
        force += Term(f"F_bend{tag}", bend.value)
    return force


def _bar_limits(sheet: Sheet, check: Check, builder: SectionBuilder) -> dict[str, float]:
    """The stress in each layer of tension bars that cannot yield. An entered force is shared by strength."""
    distance, stated = check.support_distance_mm, check.anchorage_force_kn
    if check.support != "end" or distance is None or (stated is None and check.anchorage is None):
        return {}
    section, found = builder.idle(check.bending, builder.sound()), {}
    layers = {each.name: each for each in section.tension if each.area}
    strength = sum(each.yield_force().value for each in layers.values())

    def stress(sheet: Sheet, bars: BarLayer) -> Term:
        layer, parts = layers[bars.name], []
        if stated is not None:
            share, title = layer.yield_force().value / strength, f"Anchorage force in “{bars.name}”"
            note = "" if bars.diameter_mm else "With no diameter_mm, they gain nothing within 3d."
            parts.append(sheet.given("5.1 (5)", title, f"F_0{layer.tag}", stated * 1e3 * share, "N", note))
        if bars.diameter_mm:
            parts.append(anchored_force(sheet, check, builder, bars, layer.tag, distance))
        title = f"Stress that bond allows in “{bars.name}”"
        return sheet.step("5.1 (5)", title, f"f_b{layer.tag}", total(parts) / layer.area_term(), "MPa")

    near = stated is not None and distance <= 3 * effective_depth(SILENT, section).value
    for bars in (each for each in builder.given.bars if each.name in layers and (each.diameter_mm or near)):
        if stress(SILENT, bars).value < layers[bars.name].design_stress().value:
            found[bars.name] = float(stress(sheet, bars))
    return found


def _near_its_end(
    sheet: Sheet, cable: Cable, builder: SectionBuilder, distance: float, f_ci: float | None
) -> Cable:
    """The unit is taken to end at the support, and the strands to have the least bond of any with cover."""
    tendon, enclosed = cable.given, in_links(builder.given, cable.given)
    length = transmission.transmission_length(sheet, tendon, f_ci, cable.stress / cable.steel.strength)
    if not (tendon.count and tendon.diameter_mm):
        raise InputError("CS 455 8.37 needs the count of the tendons")
    phi, edge = Term("phi", tendon.diameter_mm), min(tendon.depth_mm, builder.profile.depth - tendon.depth_mm)
    cover = Term("c", min(edge - phi.value / 2, math.inf if tendon.cover_mm is None else tendon.cover_mm))
    if (held := transmission.with_low_cover(sheet, length, cover, phi, enclosed=enclosed)) is None:
        return replace(cable, area=0)
    stress = cable.stress * float(transmission.transmitted_share(sheet, Term("a", distance), held))
    k_cov = bond.cover_factor(SILENT, Term("c", 0), phi, enclosed=enclosed)
    gain = bond.bond_strength(SILENT, builder.precast, "plain", k_cov, cracked=False).value
    gain *= bond.effective_perimeter(SILENT, Term("n", tendon.count), phi, 1).value / tendon.area_mm2
    beyond = Term("L_a", max(distance - held.value, 0))
    limit = transmission.developed_stress(sheet, "", Term("f_pe", stress), Term("g", gain), beyond)
    return replace(cable, stress=stress, limit=float(limit))


def check_cables(sheet: Sheet, check: Check, builder: SectionBuilder, bridge: Bridge) -> list[Cable]:
    cables, distance = builder.cables(math.radians(check.tendon_slope_deg)), check.support_distance_mm
    if distance is None or check.support != "end":
        return cables
    return [
        _near_its_end(sheet, each, builder, distance, bridge.prestress.transfer_strength_mpa)
        if each.given.system == "pre_tensioned"
        else each
        for each in cables
    ]


def check_section(
    sheet: Sheet,
    check: Check,
    builder: SectionBuilder,
    cables: list[Cable],
    face: Face,
    *,
    links: bool = True,
) -> Section:
    limits, sound = _bar_limits(sheet, check, builder), builder.sound()
    passive = builder.build(sheet, face, sound, limits, links=links, tendons=False)
    return (
        with_cables(passive, cables, builder.depths(cables, face, sound), (1, 1), sheet)
        if cables
        else passive
    )


def known_cables(
    sheet: Sheet, check: Check, builder: SectionBuilder, bridge: Bridge
) -> tuple[list[Cable], str]:
    """Where their transmission cannot be found, the tendons with their whole force, and a note that says so."""
    whole = builder.cables()
    try:
        return check_cables(sheet, check, builder, bridge), ""
    except InputError as error:
        return whole, f"This holds only where the tendons are fully anchored: {error}."
