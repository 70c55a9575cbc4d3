"""Torsion and longitudinal shear in a single section, for a check."""

import numpy as np

from engine.bridge import Bridge
from engine.bridge.sections import Check
from engine.checks.planes import plane_shear
from engine.checks.single.section import check_section, known_cables
from engine.checks.single.shear import Outcome, anchorage_force, compared, near_an_end
from engine.checks.torsion.member import torsion_model
from engine.checks.torsion.twisted import Twisted, at_the_bearing, checks_torsion
from engine.cs455 import shear
from engine.cs455.moment import moment_resistance
from engine.members.sections import FACES, SectionBuilder
from engine.members.webs import web_basis
from engine.record import SILENT, Sheet


def check_torsion(sheet: Sheet, check: Check, builder: SectionBuilder, bridge: Bridge) -> Outcome:
    """The torque that can go with the check's moment and shear, in kNm."""
    given = builder.given
    if check.torque_knm is None and given.torsion is None:
        return Outcome(None)
    if not checks_torsion(given):
        slab = "A slab's twisting is part of its bending (6.12), which a grillage checks."
        return Outcome(
            None,
            "not assessed",
            slab if given.member == "slab" else "Describe the section's torsion to have it checked.",
        )
    cables, end = known_cables(SILENT, check, builder, bridge)[0], None
    sections = tuple(check_section(SILENT, check, builder, cables, face) for face in FACES)
    bases = tuple(web_basis(SILENT, builder, builder.build(SILENT, face, builder.sound())) for face in FACES)
    own = bases[FACES.index(check.bending)]
    if near_an_end(check, own) and not given.tendons:
        force = anchorage_force(SILENT, check, builder, own.section)
        factor = shear.anchorage_factor(SILENT, own, shear.flexural_lever_arm(SILENT, own.section), force)
        end = (
            float(factor),
            float(force) if at_the_bearing(check.support_distance_mm or 0, builder) else np.inf,
        )
    moments = tuple(float(moment_resistance(SILENT, each, "strain_compatibility")) for each in sections)
    place = Twisted(builder, builder.sound(), sections, bases, moments, end, (check.bending,))
    moment = (check.moment_knm or 0) * (1 if check.bending == "sagging" else -1)
    effects = np.array([check.axial_force_kn, check.shear_kn or 0, moment, check.torque_knm or 0])
    model = torsion_model(place, check.torsion_method, check.shear_method, bridge.eurocode)
    outcome = compared(float(model.resistance(sheet, effects)) / 1e6, check.torque_knm)
    if check.moment_knm is None or check.shear_kn is None:
        note = "Moment and shear reduce the torsional resistance; give moment_knm and shear_kn, even if nil."
        return outcome.unproved()._replace(note=note)
    return outcome


def check_planes(sheet: Sheet, check: Check, builder: SectionBuilder) -> Outcome:
    """The vertical shear that the weakest plane allows, in kN."""
    planes = builder.given.shear_planes
    found = [(float(plane_shear(sheet, builder, each, builder.sound())) / 1e3, each.name) for each in planes]
    if not found:
        return Outcome(None)
    return compared(
        min(found)[0],
        check.shear_kn,
        f"Longitudinal shear is least well resisted on “{min(found)[1]}”." if len(found) > 1 else "",
    )
