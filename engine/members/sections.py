"""Build the section that the clauses work on, from the file's section and the damage at a place."""

import math
from collections.abc import Mapping, Sequence

from engine.bridge import sections as given
from engine.bridge.shapes import Rectangle
from engine.cs455.bond import link_is_anchored
from engine.cs455.materials import Concrete
from engine.cs455.prestress.cables import Cable, with_cables
from engine.cs455.restraint import restraint_fault
from engine.cs455.section import Layer, Section, ShearSteel
from engine.errors import InputError
from engine.mechanics.profile import Profile
from engine.mechanics.stages import Stages, lowered
from engine.members.covers import steel_exposed, surface_cover
from engine.members.damage import Damage
from engine.members.materials import Materials
from engine.record import PI, SILENT, Sheet, Term

FACES: tuple[given.Face, given.Face] = ("sagging", "hogging")


def _after_loss(sheet: Sheet, name: str, symbol: str, area: Term, damage: Damage) -> float:
    if loss := damage.losses.get(name):
        left = area * (1 - Term("q", loss) / 100)
        return float(sheet.step("A2.2", f"Area of “{name}”, after corrosion", symbol, left, "mm²"))
    if area.operands:
        return float(sheet.step("Geometry", f"Area of “{name}”", symbol, area, "mm²"))
    return float(sheet.given("Geometry", f"Area of “{name}”", symbol, area.value, "mm²"))


class SectionBuilder:
    """One of the file's sections, with its materials."""

    def __init__(self, name: str, section: given.Section, materials: Materials) -> None:
        self.name, self.given, self.materials = name, section, materials
        self.title = f"section {name}"
        self.profile = Profile.of(section.shape.outline(), section.shape.voids())
        self.concrete = self.precast = materials.concretes[section.concrete]
        self.topping: Concrete | None = None
        self.stages = Stages(self.profile, self.profile)
        if in_situ := section.in_situ:
            self.topping, top = materials.concretes[in_situ.concrete], in_situ.unit_top(section.shape)
            # Every clause that knows of only one concrete takes the weaker.
            self.concrete = min(self.precast, self.topping, key=lambda each: each.fcu / each.gamma_mc)
            unit = Profile(tuple(self.profile.between(top, self.profile.depth)))
            if in_situ.precast:
                unit = lowered(Profile.of(in_situ.precast.outline(), in_situ.precast.voids()), top)
            self.stages = Stages(self.profile, unit, self.topping.modulus / self.precast.modulus)
        self.solid_slab = section.member == "slab" and isinstance(section.shape, Rectangle)
        self._breadths = {
            bars.name: section.shape.width_at(bars.depth_mm) for bars in section.bars if bars.spacing_mm
        }
        self.areas = {bars.name: float(self.gross_area(bars)) for bars in section.bars}

    def sound(self) -> Damage:
        return Damage(self.concrete)

    def gross_area(self, bars: given.BarLayer) -> Term:
        if bars.area_mm2:
            return Term("A", bars.area_mm2)
        number = (
            Term("b", self._breadths[bars.name]) / Term("s", bars.spacing_mm)
            if bars.spacing_mm
            else Term("n", bars.count)
        )
        return number * PI * Term("phi", bars.diameter_mm) ** 2 / 4

    def _depth(self, steel: given.BarLayer | given.Tendon, face: given.Face) -> float:
        return steel.depth_mm if face == "sagging" else self.profile.depth - steel.depth_mm

    def tension_names(self, face: given.Face) -> set[str]:
        """Steel in the far half of the section or, failing that, the deepest."""
        steel: list[given.BarLayer | given.Tendon] = [*self.given.bars, *self.given.tendons]
        depths = {each.name: self._depth(each, face) for each in steel}
        threshold = min(self.profile.depth / 2, max(depths.values()))
        return {name for name, depth in depths.items() if depth >= threshold}

    def restraint_fault(self, bars: given.BarLayer, damage: Damage) -> tuple[str, str] | None:
        if surface_cover(self.given, bars, damage) <= 0:
            return "A2.1", "their cover is lost"
        links, depth = self.given.links, self.profile.depth
        ratio = float(self.gross_area(bars)) / (
            self.profile.area / depth * max(bars.depth_mm, depth - bars.depth_mm)
        )
        loss = damage.losses.get(links.name, 0) / 100 if links else 0
        return restraint_fault(
            bars.diameter_mm,
            links,
            loss,
            slab_depth=depth if self.solid_slab else None,
            breadth=self.profile.area / depth,
            steel_ratio=ratio,
        )

    def _bars(
        self,
        sheet: Sheet,
        bars: given.BarLayer,
        tag: str,
        depth: float,
        tension: bool,
        damage: Damage,
        limit: float,
    ) -> Layer:
        steel = self.materials.steels[bars.steel]
        area = _after_loss(sheet, bars.name, f"A_s{tag}", self.gross_area(bars), damage)
        fault = (
            self.restraint_fault(bars, damage) if bars.restrained else ("5.3.2", "they are not restrained")
        )
        if fault and not tension:
            sheet.remark(
                fault[0], f"Bars “{bars.name}”", f"They count for nothing in compression: {fault[1]}."
            )
        gamma = steel.gamma(bars.depth_measured)
        return Layer(
            bars.name, tag, area if limit > 0 else 0, depth, steel, gamma, tension, fault is None, limit
        )

    def cables(self, angle: float = 0) -> list[Cable]:
        """The tendons as the section states them, away from any deck."""
        found = []
        for index, tendon in enumerate(self.given.tendons):
            path = ("sections", self.name, "tendons", index, "prestress_mpa")
            steel = self.materials.steels[tendon.steel]
            if tendon.prestress_mpa is None:
                raise InputError(
                    "missing; it is needed to check a section alone, since losses are calculated along a deck",
                    path,
                )
            if tendon.prestress_mpa >= steel.strength:
                raise InputError(
                    f"{tendon.prestress_mpa:g} is not less than the strength of {tendon.steel}", path
                )
            figures = tendon.area_mm2, tendon.depth_mm, tendon.prestress_mpa, angle
            found.append(Cable(tendon, steel, *figures, bonded=tendon.bond == "bonded"))
        return found

    def depths(self, cables: Sequence[Cable], face: given.Face, damage: Damage) -> list[float]:
        """From what is left of the compression face. Steel outside it must still have a depth."""
        lost = damage.removed.get("top" if face == "sagging" else "bottom", 0)
        return [
            max((e.depth if face == "sagging" else self.profile.depth - e.depth) - lost, 1e-3) for e in cables
        ]

    def _shear_steel(self, sheet: Sheet, damage: Damage) -> tuple[ShearSteel, ...]:
        found = []
        sets = self.given.shear_steel()
        for number, each in enumerate(sets, 1):
            tag, steel = str(number) if len(sets) > 1 else "", self.materials.steels[each.steel]
            legs, across, fault = (
                (each.legs, each.leg_spacing_mm, "")
                if isinstance(each, given.Links)
                else (each.count, None, "")
            )
            if isinstance(each, given.Links) and not link_is_anchored(each):
                fault = "the links are not anchored as 9.2 requires"
            elif (damage.removed or damage.cracked) and steel_exposed(self.given, damage):
                fault = "the bars that anchor it have lost their cover"
            gross = Term("n", legs) * PI * Term("phi", each.diameter_mm) ** 2 / 4
            area = _after_loss(sheet, each.name, f"A_sv{tag}", gross, damage)
            found.append(
                ShearSteel(
                    each.name,
                    tag,
                    area,
                    each.spacing_mm,
                    each.angle_deg,
                    steel.strength,
                    steel.gamma(),
                    legs,
                    across,
                    fault,
                )
            )
        return tuple(found)

    def build(
        self,
        sheet: Sheet,
        face: given.Face,
        damage: Damage,
        limits: Mapping[str, float] | None = None,
        *,
        links: bool = True,
        tendons: bool = True,
    ) -> Section:
        """`limits` holds the stress that bond can develop, by layer. A deck adds the tendons itself."""
        top, bottom, left, right = (
            damage.removed.get(each, 0) for each in ("top", "bottom", "left", "right")
        )
        profile = self.profile.trimmed(top, bottom, left + right) if damage.removed else self.profile
        profile, lost = (profile, top) if face == "sagging" else (profile.flipped, bottom)
        for side, depth in damage.removed.items():
            sheet.remark("A2.1", "Delamination", f"{depth:g} mm of concrete is ignored at the {side} face.")
        if damage.concrete.fcu != self.concrete.fcu:
            sheet.given("B3", "Cube strength of the degraded concrete", "f_cu", damage.concrete.fcu, "MPa")
        tension, layers = self.tension_names(face), []
        for number, bars in enumerate(self.given.bars, 1):
            # Steel that is left outside the compression face carries nothing, but must still have a depth.
            tag = str(number) if len(self.given.bars) + len(self.given.tendons) > 1 else ""
            depth, limit = max(self._depth(bars, face) - lost, 1e-3), (limits or {}).get(bars.name, math.inf)
            layers.append(self._bars(sheet, bars, tag, depth, bars.name in tension, damage, limit))
        shear_steel = self._shear_steel(sheet, damage) if links else ()
        section = Section(
            profile, damage.concrete, tuple(layers), shear_steel, self.given.member == "slab", self.solid_slab
        )
        if not (tendons and self.given.tendons):
            return section
        cables = self.cables()
        return with_cables(section, cables, self.depths(cables, face, damage), (1, 1), sheet)

    def idle(self, face: given.Face, damage: Damage, limits: Mapping[str, float] | None = None) -> Section:
        """With tendons of no area, for whatever depends only on the concrete, the bars and the links."""
        section = self.build(SILENT, face, damage, limits, tendons=False)
        cables = [Cable(e, self.materials.steels[e.steel], 0.0, e.depth_mm, 0.0) for e in self.given.tendons]
        return with_cables(section, cables, self.depths(cables, face, damage), (1, 1)) if cables else section
