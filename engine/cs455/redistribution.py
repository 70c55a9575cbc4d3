"""Rotation capacity for the redistribution of moments (4.5.1), and the reduction of hogging (4.15.2)."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from engine.cs455.curves import reinforcement_curve
from engine.cs455.moment import strain_problem
from engine.cs455.section import Section, effective_depth
from engine.mechanics import strain
from engine.record import SILENT, Sheet, Term, greatest, least, sqrt


@dataclass(frozen=True)
class Hinge:
    """In radians. A hinge that may not be relied on has no rotation, and says why."""

    rotation: float
    clause: str = "Eq 4.5.1"
    refusal: str = ""


def rotation_capacity(sheet: Sheet, psi: Term, d: Term, d_c: Term, d_e: Term) -> Term:
    capacity = greatest(least(psi / (d - d_c), 0.008 + 0.035 * (0.5 - d_c / d_e)), 0)
    return sheet.step("Eq 4.5.1", "Plastic rotation capacity", "theta_P", capacity, "rad")


def hinge(
    sheet: Sheet, section: Section, diameters: Mapping[str, float | None], corroded: Collection[str] = ()
) -> Hinge:
    """A reinforced section as a plastic hinge. `diameters` and `corroded` go by the names of its layers."""
    for layer in section.tension:
        if layer.name in corroded:
            return Hinge(0, "A2.2", f"bars {layer.name} are corroded there, which takes away their ductility")
        if layer.bond_limited or not layer.area:
            return Hinge(0, "4.5", f"bond keeps bars {layer.name} from yielding")
        if not diameters.get(layer.name):
            return Hinge(0, refusal=f"the diameter of {layer.name} is not given")
    found = strain.solve([strain_problem(SILENT, section)])
    for layer, reached in zip(section.layers, found.steel_strain[0], strict=True):
        yields = reinforcement_curve(layer.steel, layer.gamma, in_compression=False)[-1][0]
        if layer.in_tension and not (found.balanced[0] and reached >= yields):
            return Hinge(0, "4.5", f"the concrete crushes before bars {layer.name} yield")
    smallest = Term("phi", min(diameters[layer.name] or 0 for layer in section.tension))
    psi = sheet.step("Eq 4.5.1", "Allowance for the smallest bar in tension", "psi", 0.6 * smallest, "mm")
    d = effective_depth(sheet, section)
    note = "The neutral axis at the moment resistance, by strain compatibility."
    d_c = sheet.given("Eq 4.5.1", "Depth in compression", "d_c", found.neutral_axis[0], "mm", note)
    note = "The depth to the first change of breadth, and no more than d."
    flange = min(d.value, section.profile.bands[0][1])
    d_e = sheet.given("Eq 4.5.1", "Depth of the compression flange", "d_e", flange, "mm", note)
    rotation = float(rotation_capacity(sheet, psi, d, d_c, d_e))
    return Hinge(rotation, refusal="" if rotation else "the compression zone is too deep for it to rotate")


def cracked_rigidity(section: Section) -> float:
    """In N mm², as a rectangle of the least breadth above d/2. A lower rigidity asks for more rotation."""
    d = float(effective_depth(SILENT, section))
    steel = sum(layer.area * layer.steel.modulus for layer in section.tension)
    ratio = steel / (section.concrete.modulus * max(section.profile.breadths(0, d / 2)[0], 1) * d)
    x = d * (float(sqrt(ratio**2 + 2 * ratio)) - ratio)
    return steel * (d - x) * (d - x / 3)


def hogging_reduction(sheet: Sheet, reaction: Term, breadth: Term, distance: Term) -> Term:
    """R t / 8 over the support, falling to nil at the edge of the bearing. In kN and m."""
    reduction = reaction * breadth / 8 * greatest(1 - 2 * distance / breadth, 0) ** 2
    note = "R is the least factored permanent reaction, spread over t; u is the distance from the support."
    return sheet.step("Eq 4.15.2", "Reduction of hogging", "M_t", reduction, "kNm", note=note)
