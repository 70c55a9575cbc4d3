"""Longitudinal shear at interfaces and through flanges (5.28 to 5.30)."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.bridge.beams import Surface
from engine.cs455.materials import Concrete, for_aggregate
from engine.record import Sheet, Term, greatest, least, total

#: Table 5.29a: v_1 over f_cu, the least and greatest v_1 in MPa, and k_1.
SURFACES: dict[Surface, tuple[float, float, float, float]] = {
    "monolithic": (0.05, 1.13, 1.56, 0.24),
    "type_1": (0.04, 0.8, 1.28, 0.24),
    "type_2": (0.019, 0.38, 0.63, 0.14),
}
_STRONGEST, _LIGHTWEIGHT, _WIDEST_SPACING = 45, 0.75, 900


@dataclass(frozen=True)
class Crossing:
    """Bars across the plane. `area` is that at one place, and `anchored` their share of a full anchorage."""

    name: str
    area: float
    spacing: float
    strength: float
    gamma: float
    anchored: float = 1


def flow_per_shear(sheet: Sheet, area: Term, arm: Term, inertia: Term) -> Term:
    """V_l over V, from the part beyond the plane and the distance of its centroid from the section's."""
    note = "An elastic analysis of the uncracked concrete, so that V_l = k_l V."
    return sheet.step(
        "5.28.1", "Longitudinal shear for a unit of shear", "k_l", area * arm / inertia, "1/mm", note=note
    )


def _surface(sheet: Sheet, surface: Surface, concrete: Concrete, fcu: Term) -> tuple[Term, Term]:
    rate, lowest, highest, factor = SURFACES[surface]
    words = surface.replace("_", " ").capitalize() + "."
    stress = least(greatest(rate * fcu, lowest), highest)
    clause, stress = for_aggregate(concrete, "Table 5.29a", stress, "5.29.1", _LIGHTWEIGHT)
    v_1 = sheet.step(clause, "Shear stress that the surface carries", "v_1", stress, "MPa", note=words)
    if not concrete.lightweight:
        return v_1, sheet.given(clause, "Factor for the surface", "k_1", factor)
    reduced = for_aggregate(concrete, "", Term("", factor), "", _LIGHTWEIGHT)[1]
    return v_1, sheet.step(clause, "Factor for the surface", "k_1", reduced)


def _steel_forces(sheet: Sheet, bars: Sequence[Crossing], breadth: Term, flange: float) -> list[Term]:
    widest, counted = min(6 * flange, _WIDEST_SPACING), []
    for each in bars:
        if each.spacing > widest:
            note = f"Not counted: their spacing, {each.spacing:g} mm, exceeds {widest:g} mm."
            sheet.remark("5.30", f"Bars “{each.name}”", note)
        elif each.area > 0:
            counted.append(each)
    if not counted:
        return []
    tags = [str(i) if len(counted) > 1 else "" for i in range(1, len(counted) + 1)]
    areas = [
        Term(f"A_sv{t}", e.area) / Term(f"s_v{t}", e.spacing) for t, e in zip(tags, counted, strict=True)
    ]
    a_e = sheet.step("Eq 5.29b", "Steel that crosses the plane", "A_e", total(areas), "mm²/mm")
    forces = []
    for tag, each, area in zip(tags, counted, areas, strict=True):
        f_y = Term(f"f_y{tag}", each.strength)
        stress = least(f_y if each.anchored == 1 else Term("k_a", each.anchored) * f_y, 10 * breadth / a_e)
        limits = (
            "k_a is the share of a full anchorage." if each.anchored < 1 else "",
            "The upper limit governs.",
        )
        f_s = sheet.step("Eq 5.29b", f"Stress in “{each.name}”", f"f_s{tag}", stress, "MPa", limits=limits)
        forces.append(0.8 * (area if tag else a_e) * f_s / Term(f"gamma_ms{tag}", each.gamma))
    return forces


def plane_resistance(
    sheet: Sheet, surface: Surface, concrete: Concrete, breadth: Term, bars: Sequence[Crossing], flange: float
) -> Term:
    """In N/mm. `flange` is the least thickness of the in-situ flange, which limits the spacing of the bars."""
    strength = least(Term("f_cu0", concrete.fcu), _STRONGEST)
    limits = ("", "The upper limit governs.")
    fcu = sheet.step(
        "Eq 5.29a", f"Strength of {concrete.name} that counts", "f_cu", strength, "MPa", limits=limits
    )
    v_1, k_1 = _surface(sheet, surface, concrete, fcu)
    crushing = k_1 * breadth * fcu / Term("gamma_mc", concrete.gamma_mc)
    crushing = sheet.step("Eq 5.29a", "Greatest longitudinal shear", "V_lmax", crushing, "N/mm")
    parts = [
        v_1 * breadth / Term("gamma_mv", concrete.gamma_mv),
        *_steel_forces(sheet, bars, breadth, flange),
    ]
    sliding = sheet.step("Eq 5.29b", "Resistance of the surface and the steel", "V_ls", total(parts), "N/mm")
    limits = ("Equation 5.29a governs.", "Equation 5.29b governs.")
    return sheet.step(
        "5.29", "Longitudinal shear resistance", "V_lu", least(crushing, sliding), "N/mm", limits=limits
    )
