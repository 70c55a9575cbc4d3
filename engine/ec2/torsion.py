"""Torsion of an equivalent thin-walled tube (6.3.2)."""

from dataclasses import dataclass

from engine.ec2.materials import Concrete, design_tensile_strength
from engine.ec2.shear import Links, in_shear, strut_angle, web_strength
from engine.errors import InputError
from engine.record import Sheet, Term, greatest, least, sqrt


@dataclass(frozen=True, eq=False)
class Tube:
    """The wall's thickness, and the area and length of its centre line."""

    t_ef: Term
    area: Term
    perimeter: Term


@dataclass(frozen=True, eq=False)
class Torsion:
    cot_theta: Term
    links: Term
    longitudinal: Term
    crushing: Term
    resistance: Term


def rectangular_tube(sheet: Sheet, b: Term, h: Term, edge: Term, wall: Term | None = None) -> Tube:
    """`edge` is from the face to the centre of the longitudinal bars; `wall` is a box's thinnest wall."""
    thickness = greatest(b * h / (2 * (b + h)), 2 * edge)
    if wall is not None:
        thickness = least(thickness, wall)
    t_ef = sheet.step("EC2 6.3.2", "Effective thickness of the wall", "t_ef", thickness, "mm")
    if 2 * t_ef.value > min(b.value, h.value):
        raise InputError(
            "Eurocode 2 (6.3.2): the section is too thin to hold a tube whose walls enclose its bars"
        )
    return Tube(
        t_ef,
        sheet.step("EC2 6.3.2", "Area within the centre line", "A_k", (b - t_ef) * (h - t_ef), "mm²"),
        sheet.step("EC2 6.3.2", "Length of the centre line", "u_k", 2 * (b + h - 2 * t_ef), "mm"),
    )


def cracking_torque(sheet: Sheet, concrete: Concrete, tube: Tube) -> Term:
    torque = 2 * tube.area * tube.t_ef * design_tensile_strength(sheet, in_shear(sheet, concrete))
    return sheet.step("EC2 6.3.2", "Torque at cracking", "T_Rdc", torque, "Nmm")


def crushing_torque(sheet: Sheet, f_cw: Term, tube: Tube, cot_theta: Term) -> Term:
    """T_Rd,max, with `f_cw` from `shear.web_strength`."""
    torque = 2 * f_cw * tube.area * tube.t_ef * cot_theta / (1 + cot_theta**2)
    return sheet.step("EC2 6.3.2", "Greatest torque, limited by crushing", "T_Rdmax", torque, "Nmm")


def link_torque(sheet: Sheet, leg: Links, tube: Tube, cot_theta: Term) -> Term:
    """`leg` is one leg of the closed, upright links."""
    torque = 2 * tube.area * leg.force_per_length * cot_theta
    return sheet.step("EC2 6.3.2", "Torque that the links resist", "T_Rds", torque, "Nmm")


def longitudinal_torque(sheet: Sheet, force: Term, tube: Tube, cot_theta: Term) -> Term:
    """`force` is ΣA_sl f_yd of the bars round the tube that bending does not need."""
    torque = 2 * tube.area * force / (tube.perimeter * cot_theta)
    return sheet.step("EC2 Eq 6.28", "Torque that the longitudinal bars resist", "T_Rdl", torque, "Nmm")


def interaction(sheet: Sheet, torque: Term, torque_limit: Term, shear: Term, shear_limit: Term) -> Term:
    """No more than 1: for crushing (Eq 6.29), or for a section with only the least steel (Eq 6.31)."""
    used = torque / torque_limit + shear / shear_limit
    return sheet.step("EC2 6.3.2", "Torsion and shear together", "eta", used)


def torsion_resistance(
    sheet: Sheet, concrete: Concrete, tube: Tube, leg: Links, force: Term, sigma_cp: Term | None = None
) -> Torsion:
    """Pure torsion, at the slope of strut that gives the most."""
    f_cw = web_strength(sheet, concrete, sigma_cp)
    # The links gain from a flatter strut while the bars and the concrete lose, so the best is the first crossing.
    across = greatest(leg.force_per_length, 1e-9) if leg.area <= 0 else leg.force_per_length
    balanced = sqrt(least(force / (tube.perimeter * across), greatest(f_cw * tube.t_ef / across - 1, 0)))
    cot_theta = strut_angle(
        sheet, concrete, balanced, "The links yield with the bars or as the wall crushes."
    )
    torques = (
        link_torque(sheet, leg, tube, cot_theta),
        longitudinal_torque(sheet, force, tube, cot_theta),
        crushing_torque(sheet, f_cw, tube, cot_theta),
    )
    limits = ("The links govern.", "The longitudinal bars govern.", "Crushing governs.")
    resistance = sheet.step(
        "EC2 6.3.2", "Torsional resistance", "T_Rd", least(*torques), "Nmm", limits=limits
    )
    return Torsion(cot_theta, *torques, resistance)
