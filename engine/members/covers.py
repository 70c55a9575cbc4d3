"""The cover to a layer of bars, and the bond that it allows."""

import math
from dataclasses import dataclass

from engine.bridge import sections as given
from engine.cs455 import bond
from engine.cs455.materials import Concrete, Steel
from engine.members.damage import Damage
from engine.record import Sheet, Term


def _face_covers(section: given.Section, bars: given.BarLayer) -> dict[str, float]:
    radius = (bars.diameter_mm or 0) / 2
    top, bottom = bars.depth_mm - radius, section.shape.overall_depth() - bars.depth_mm - radius
    # The side cover is not described, so the least cover that is known stands for it.
    side = min(top, bottom, math.inf if bars.cover_mm is None else bars.cover_mm)
    return {
        "top": side if top <= bottom else top,
        "bottom": side if bottom <= top else bottom,
        "left": side,
        "right": side,
    }


def surface_cover(section: given.Section, bars: given.BarLayer, damage: Damage | None) -> float:
    """The least distance from the bars to a face, which is negative where they stand proud."""
    covers = [
        cover - (damage.removed.get(face, 0) if damage else 0)
        for face, cover in _face_covers(section, bars).items()
    ]
    spalled = damage.cracked.get(bars.name) if damage else None
    return min(covers if spalled is None else [*covers, spalled])


def centres(section: given.Section, bars: given.BarLayer) -> float:
    """From one bar, or bundle, to the next."""
    if bars.spacing_mm:
        return bars.spacing_mm * bars.bundle
    groups, breadth = (bars.number(section.shape) or 1) / bars.bundle, section.shape.width_at(bars.depth_mm)
    if section.member == "slab" or groups <= 1:
        return breadth / groups
    webs = max(len(section.shape.solid_at(bars.depth_mm)), 1)
    room = breadth - webs * (2 * surface_cover(section, bars, None) + (bars.diameter_mm or 0))
    return max(room, 0) / max(groups - webs, 1)


def steel_exposed(section: given.Section, damage: Damage) -> bool:
    return any(surface_cover(section, bars, damage) < 0 for bars in section.bars)


def in_links(
    section: given.Section, steel: given.BarLayer | given.Tendon, depth: float | None = None
) -> bool:
    """Unless the file says otherwise, links go round the webs alone, and a layer fills the breadth at its depth.

    So it is enclosed if the concrete there stands out from the web by no more than the layer's cover.
    """
    if section.links is None:
        return False
    closed = section.torsion and section.torsion.closed_links
    if steel.in_links or (closed and steel.name in closed.enclosed_bars):
        return True
    shape, depth = section.shape, steel.depth_mm if depth is None else depth
    if isinstance(steel, given.Tendon) and section.in_situ and section.in_situ.precast:
        # The links were cast in the unit, whatever now fills the space round it.
        shape, depth = section.in_situ.precast, depth - section.in_situ.unit_top(shape)
    height = shape.overall_depth()
    corners = (
        y + side for ring in (shape.outline(), *shape.voids()) for _, y in ring for side in (-1e-3, 1e-3)
    )
    low, high = sorted((depth, height / 2))
    web = min(shape.width_at(y) for y in (low, high, *(y for y in corners if low < y < high)))
    cover = min(depth, height - depth, math.inf if steel.cover_mm is None else steel.cover_mm)
    return shape.width_at(depth) - web <= 2 * cover + 1e-6


def bond_is_damaged(section: given.Section, bars: given.BarLayer, damage: Damage, sound: Concrete) -> bool:
    return _corroded(section, bars, damage) or damage.concrete.fcu_bond < sound.fcu_bond


def _corroded(section: given.Section, bars: given.BarLayer, damage: Damage) -> bool:
    """Delamination that eats into a layer's least cover is taken to come from its corrosion."""
    return bars.name in damage.cracked or surface_cover(section, bars, damage) < surface_cover(
        section, bars, None
    )


@dataclass(frozen=True)
class Bond:
    strength: Term
    perimeter: Term
    diameter: Term
    number: Term

    @property
    def per_mm(self) -> float:
        return float(self.strength.value * self.perimeter.value)


def layer_bond(
    sheet: Sheet,
    section: given.Section,
    bars: given.BarLayer,
    steel: Steel,
    damage: Damage,
    diameter: float | None = None,
) -> Bond:
    """`diameter` is that of the smaller bar in a lap. The layer must have a diameter of its own."""
    assert bars.diameter_mm
    phi, number = (
        Term("phi", min(diameter or bars.diameter_mm, bars.diameter_mm)),
        Term("n", bars.number(section.shape)),
    )
    half_gap = max(centres(section, bars) - bars.diameter_mm * min(bars.bundle, 2), 0) / 2
    cover = surface_cover(section, bars, damage)
    note = "Half the clear spacing governs." if half_gap < cover else ""
    c = sheet.given("9.1", f"Cover to “{bars.name}”", "c", min(cover, half_gap), "mm", note)
    k_cov = bond.cover_factor(
        sheet, c, phi, enclosed=in_links(section, bars) and not steel_exposed(section, damage)
    )
    strength = bond.bond_strength(
        sheet, damage.concrete, steel.surface, k_cov, cracked=_corroded(section, bars, damage)
    )
    return Bond(strength, bond.effective_perimeter(sheet, number, phi, bars.bundle), phi, number)


def bend_force(
    sheet: Sheet, section: given.Section, bars: given.BarLayer, bend: given.Bend, found: Bond, damage: Damage
) -> Term:
    edge = max(surface_cover(section, bars, damage), 0) + found.diameter.value
    return bond.bend_resistance(
        sheet,
        bend,
        damage.concrete,
        found.strength,
        found.perimeter,
        found.diameter,
        found.number,
        a_b=min(centres(section, bars), edge),
        thickness=section.shape.overall_depth(),
        bundle=bars.bundle,
    )
