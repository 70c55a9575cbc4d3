"""Bursting in end blocks (8.39 to 8.42), and the limits on ducts and external tendons (8.38, 8.45)."""

from engine.bridge.prestress import EndBlock
from engine.cs455.materials import Steel
from engine.cs455.prestress.cables import ADVERSE
from engine.record import Sheet, Term

LEAST_DUCT_COVER = 50
#: 8.45.1, in depths of the beam; and the spacing, in m, above which vibration needs checking.
GREATEST_RESTRAINT_SPACING, VIBRATION_SPACING = 12, 12


def anchorage_load(sheet: Sheet, area: float, strength: float, jacking: float | None) -> Term:
    """`jacking` is given for a bonded tendon whose jacking stress is known."""
    a_p, title = Term("A_p", area), "Load in one tendon"
    if jacking is None:
        return sheet.step("8.40", title, "P_k", Term("f_pu", strength) * a_p, "N")
    return sheet.step("8.41", title, "P_k", Term("gamma_fL", ADVERSE) * Term("sigma_0", jacking) * a_p, "N")


def bursting(sheet: Sheet, block: EndBlock, load: Term, steel: Steel) -> list[tuple[str, Term, Term]]:
    """Each direction, with its bursting force and its resistance. The concrete carries no tension."""
    directions = (
        ("horizontal", block.width_mm, block.plate_width_mm, block.horizontal_steel_mm2),
        ("vertical", block.depth_mm, block.plate_depth_mm or block.plate_width_mm, block.vertical_steel_mm2),
    )
    found = []
    for name, side, plate, area in directions:
        force = load * (0.32 - 0.3 * Term("y_po", plate / 2) / Term("y_o", side / 2))
        note = f"Spread from {0.1 * side:.0f} to {side:.0f} mm behind the loaded face (8.42.3)."
        force = sheet.step("Eq 8.42.2", f"Bursting force, {name}", "F_bst", force, "N", note=note)
        held = Term("A_s", area) * Term("f_y", steel.strength) / Term("gamma_ms", steel.gamma())
        found.append((name, force, sheet.step("8.42.4", f"Resistance of the {name} steel", "F_R", held, "N")))
    return found
