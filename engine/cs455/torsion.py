"""Torsion in beams (5.17 to 5.27, 8.30 to 8.32)."""

from dataclasses import dataclass

from engine.cs455.materials import Concrete
from engine.cs455.prestress.cables import BENEFICIAL
from engine.cs455.section import Layer
from engine.record import Sheet, Term, greatest, least, sqrt

STRONGEST_STEEL = 500
SMALL_LINK = 550


@dataclass(frozen=True)
class ClosedLink:
    """`area` is that of one leg, and `sides` are between centre lines."""

    area: float
    spacing: float
    strength: float
    gamma: float
    diameter: float
    corner_bar: float
    sides: tuple[float, float]

    def dimensions(self) -> tuple[Term, Term]:
        return Term("x_1", min(self.sides)), Term("y_1", max(self.sides))


def link_objection(link: ClosedLink) -> tuple[str, str] | None:
    """The clause and the reason that keep a link out of the effective torsional reinforcement."""
    if link.spacing > (widest := sum(link.sides) / 4):
        return "5.21 (2)", f"their spacing, {link.spacing:g} mm, exceeds (x_1 + y_1) / 4, {widest:g} mm"
    if link.spacing > 16 * link.corner_bar:
        return "5.21 (3)", f"their spacing, {link.spacing:g} mm, exceeds 16 times the corner bar's diameter"
    if link.corner_bar <= link.diameter:
        return "5.21 (4)", "the corner bars are no larger than the links"
    return None


def box_modulus(sheet: Sheet, wall: Term, area: Term) -> Term:
    """The torque for a unit of torsional shear stress."""
    return sheet.step("Eq 5.17b", "Torque for a unit of shear stress, T / v_t", "W_t", 2 * wall * area, "mm³")


def rectangle_modulus(sheet: Sheet, sides: tuple[float, float]) -> Term:
    h_min, h_max = Term("h_min", min(sides)), Term("h_max", max(sides))
    modulus = h_min**2 * (h_max - h_min / 3) / 2
    return sheet.step("Eq 5.17c", "Torque for a unit of shear stress, T / v_t", "W_t", modulus, "mm³")


def crushing_stress(sheet: Sheet, crushing: Term, b_w: Term, d: Term) -> Term:
    return sheet.step("Eq 5.17a", "Greatest shear stress", "v_max", crushing / (b_w * d), "MPa")


def crushing_torque(sheet: Sheet, modulus: Term, v_max: Term, shear: Term, b_w: Term, d: Term) -> Term:
    """It is negative where the shear alone crushes the web."""
    torque = modulus * (v_max - shear / (b_w * d))
    return sheet.step("Eq 5.17a", "Torque that crushes the web with this shear", "T_max", torque, "Nmm")


def small_link_torque(sheet: Sheet, modulus: Term, v_max: Term, link: ClosedLink) -> Term | None:
    if (y_1 := link.dimensions()[1]).value >= SMALL_LINK:
        return None
    torque = modulus * v_max * y_1 / SMALL_LINK
    return sheet.step("Eq 5.18", "Greatest torque with links so small", "T_small", torque, "Nmm")


def least_torque(sheet: Sheet, concrete: Concrete, modulus: Term, *, box: bool) -> Term:
    """Degraded concrete takes the strength that B3 gives for bond and torsion."""
    stress = 0.082 * sqrt(Term("f_cu", concrete.fcu_bond) / Term("gamma_mc", concrete.gamma_mc))
    v_min = sheet.step("Eq 5.23b", "Torsional stress that needs no reinforcement", "v_tmin", stress, "MPa")
    clause = "Eq 5.23b" if box else "Eq 5.24"
    return sheet.step(clause, "Torque that the concrete resists", "T_min", modulus * v_min, "Nmm")


def equivalent_area(sheet: Sheet, link: ClosedLink) -> Term:
    x_1, y_1 = link.dimensions()
    return sheet.step("5.24", "Area of the equivalent box", "A_o", 0.8 * x_1 * y_1, "mm²")


def steel_stress(strength: Term, gamma: Term) -> Term:
    return (least(strength, STRONGEST_STEEL) if strength.value > STRONGEST_STEEL else strength) / gamma


def link_force(sheet: Sheet, link: ClosedLink) -> Term:
    stress = steel_stress(Term("f_yv", link.strength), Term("gamma_ms", link.gamma))
    force = Term("A_st", link.area) / Term("s_v", link.spacing) * stress
    return sheet.step("Eq 5.23a", "Force in one leg of the closed links", "q_0", force, "N/mm")


def longitudinal_force(sheet: Sheet, layer: Layer) -> Term:
    """What a layer of bars or bonded tendons can give, within any limit from bond."""
    tag, gamma = layer.tag, Term(f"gamma_ms{layer.tag}", layer.gamma)
    if layer.prestress:
        limit = least(
            Term("gamma_fL", BENEFICIAL) * Term(f"f_pe{tag}", layer.prestress) + 460 / gamma,
            Term(f"f_pu{tag}", layer.steel.strength) / gamma,
        )
        stress = sheet.step("Eq 8.32", f"Stress in “{layer.name}”", f"f_pt{tag}", limit, "MPa")
    else:
        stress = steel_stress(Term(f"f_y{tag}", layer.steel.strength), gamma)
    return layer.area_term() * (
        Term(f"f_b{tag}", layer.stress_limit) if layer.stress_limit < stress.value else stress
    )


def steel_torque(sheet: Sheet, area: Term, force: Term, flow: Term, link: ClosedLink) -> Term:
    """`force` and `flow` are what bending and shear leave of the longitudinal steel and of one leg."""
    x_1, y_1 = link.dimensions()
    torque = 2 * area * sqrt(greatest(force, 0) / (2 * (x_1 + y_1)) * greatest(flow, 0))
    return sheet.step("Eq 5.23a", "Torque that the reinforcement resists", "T_s", torque, "Nmm")


def torsion_resistance(sheet: Sheet, concrete: Term, steel: Term, small: Term | None, *, box: bool) -> Term:
    either = greatest(concrete, steel if small is None else least(steel, small))
    limits = ("The concrete alone gives more.", "")
    return sheet.step("5.23" if box else "5.24", "Torsional resistance", "T_u", either, "Nmm", limits=limits)
