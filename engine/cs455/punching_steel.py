"""Shear reinforcement against punching (6.11.3, 6.11.4)."""

import math

from engine.cs455.punching_perimeters import (
    FURTHER,
    Perimeter,
    PunchingSteel,
    Slab,
    distances,
    shadows,
)
from engine.cs455.shear import (
    MAX_LINK_STRENGTH,
    MIN_LINK_ANGLE,
    MIN_LINK_STRESS,
    MIN_SLAB_DEPTH_FOR_LINKS,
)
from engine.mechanics.perimeter import Patch, clear_length
from engine.record import Sheet, Term, least, sin


def _steel_area(slab: Slab, steel: PunchingSteel, area: Patch, perimeter: Perimeter) -> float:
    """Within 1.5d inside the perimeter, for the part of it that is effective. A grid counts in whole rows."""
    d = min(slab.x.d, slab.y.d)
    if perimeter.case == "(c)(ii)":
        width = steel.spacing * (d // steel.spacing) if steel.density else 0
        return steel.density * width * perimeter.portions[0].length
    reach = distances(slab, area, perimeter.number)
    outer = area.box.grown(reach).within(slab.edges)
    inside = [side for side, gap in enumerate(area.box.gaps(slab.edges)) if gap >= reach[side]]
    shaded = shadows(slab, area)
    effective = sum(
        clear_length(outer.side(each.side or 0), area.centre, shaded) for each in perimeter.portions
    )
    share = effective / sum(math.dist(*outer.side(side)) for side in inside)
    start = [FURTHER * perimeter.number * slab.d_across(side) for side in range(4)]
    if steel.density:
        rows = [max(reach[side] - start[side], 0) // steel.spacing * steel.spacing for side in range(4)]
        inner, band = area.box.grown(start), area.box.grown([a + b for a, b in zip(start, rows, strict=True)])
        return share * steel.density * (band.within(outer).area() - inner.within(outer).area())
    end = min(reach[side] for side in inside)
    return share * sum(ring for distance, ring in steel.rings if max(start) < distance <= end + 1e-9)


def objection(slab: Slab, steel: PunchingSteel) -> tuple[str, str] | None:
    if slab.depth <= MIN_SLAB_DEPTH_FOR_LINKS:
        return "6.11.3 (1)", f"the slab is no more than {MIN_SLAB_DEPTH_FOR_LINKS} mm thick"
    if steel.angle < MIN_LINK_ANGLE:
        return "6.11.3 (3)", f"its angle is less than {MIN_LINK_ANGLE}°"
    return ("6.11.3 (4)", steel.unanchored) if steel.unanchored else None


def steel_component(sheet: Sheet, slab: Slab, area: Patch, perimeter: Perimeter) -> Term | None:
    """The force in the effective shear reinforcement, if there is any (6.11.3)."""
    if (steel := slab.steel) is None:
        return None
    if fault := objection(slab, steel):
        sheet.remark(fault[0], "Shear reinforcement", f"Not effective: {fault[1]}.")
        return None
    found = _steel_area(slab, steel, area, perimeter)
    a_psv = sheet.given(
        "Eq 6.11b, 6.11.4", "Shear reinforcement that this perimeter takes", "A_Psv", found, "mm²"
    )
    stress = least(Term("f_yv", steel.strength), MAX_LINK_STRENGTH) / Term("gamma_ms", steel.gamma)
    force = sheet.step("Eq 6.11b", "Its force", "V_Ps", a_psv * sin(Term("alpha", steel.angle)) * stress, "N")
    mean = (slab.x.d + slab.y.d) / 2
    face = sum(
        each.length * (mean if each.side is None else slab.d_across(each.side)) for each in perimeter.portions
    )
    enough = force.value >= MIN_LINK_STRESS * face and force.value > 0
    note = (
        "The reinforcement is effective."
        if enough
        else "There is less, so the reinforcement is not effective."
    )
    sheet.step(
        "Eq 6.11.3",
        "Least force, on the area of the perimeter",
        "V_min",
        MIN_LINK_STRESS * Term("A_p", face),
        "N",
        note=note,
    )
    return force if enough else None
