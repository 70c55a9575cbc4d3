"""Torsion of an equivalent thin-walled tube (6.3.2)."""

from dataclasses import dataclass

from engine.ec2.shear import Links
from engine.errors import InputError
from engine.record import Sheet, Term, greatest, least


@dataclass(frozen=True, eq=False)
class Tube:
    """The wall's thickness, and the area and length of its centre line."""

    t_ef: Term
    area: Term
    perimeter: Term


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
