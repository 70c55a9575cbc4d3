"""The bars that run one way in a base, and the sections across them."""

from collections.abc import Sequence
from dataclasses import replace

from engine.bridge import sections as given
from engine.bridge.elements.foundation import BaseBars, PileCap, SpreadBase
from engine.bridge.shapes import Rectangle
from engine.cs455 import bases, shear
from engine.cs455.moment import moment_resistance
from engine.cs455.punching_perimeters import Bars
from engine.cs455.section import Section, effective_depth
from engine.members.covers import bend_force, layer_bond
from engine.members.damage import Damage
from engine.members.materials import Materials
from engine.members.sections import SectionBuilder
from engine.record import SILENT, Sheet, Term

Foundation = SpreadBase | PileCap
Range = tuple[float, float]


def covered(strips: Sequence[Range], start: float, end: float) -> float:
    """The length between two positions that lies in any of the strips."""
    length = 0.0
    for low, high in sorted(strips):
        length += max(min(high, end) - max(low, start), 0)
        start = max(start, high)
    return length


class Mat:
    """`room` is always the distance from a section to the edge of the base, within which the bars anchor."""

    def __init__(self, base: Foundation, axis: str, materials: Materials, damage: Damage) -> None:
        self.base, self.axis, self.materials, self.damage = base, axis, materials, damage
        self.width = base.size_y_mm if axis == "x" else base.size_x_mm
        self.bars = {each.name: each for each in base.bars if each.direction == axis}
        keys = {"name", "steel", "diameter_mm", "spacing_mm", "depth_mm"}
        self.given = given.Section(
            member="slab",
            shape=Rectangle(type="rectangle", width_mm=self.width, depth_mm=base.depth_mm),
            concrete=base.concrete,
            bars=tuple(given.BarLayer(**each.model_dump(include=keys)) for each in self.bars.values()),
        )
        self.builder = SectionBuilder(base.name, self.given, materials)

    def _share(self, bars: BaseBars, strips: Sequence[Range] | None) -> float:
        """Of the steel that would fill the whole width, how much there is, or how much within the strips."""
        start = -self.width / 2 if bars.band_from_mm is None else bars.band_from_mm
        end = self.width / 2 if bars.band_to_mm is None else bars.band_to_mm
        return covered([(start, end)] if strips is None else strips, start, end) / self.width

    def _stress(self, sheet: Sheet, layer: given.BarLayer, room: float) -> float:
        bend, steel = self.bars[layer.name].bend, self.materials.steels[layer.steel]
        bond = layer_bond(sheet, self.given, layer, steel, self.damage)
        straight, turn = (
            max(room - self.base.end_cover_mm, 0),
            bend.internal_radius_mm + bond.diameter.value if bend else 0,
        )
        # A bend that starts before the section counts only for the length that it projects.
        bend = bend if straight >= turn else None
        length = sheet.given(
            "9.1", "Straight length beyond the section", "L", straight - turn * bool(bend), "mm"
        )
        force = bond.strength * bond.perimeter * length
        if bend:
            force += bend_force(sheet, self.given, layer, bend, bond, self.damage)
        title = f"Stress that bond can develop in “{layer.name}”"
        return float(
            sheet.step("Eq 9.1a", title, "f_b", force / Term("A", self.builder.areas[layer.name]), "MPa")
        )

    def section(
        self, sheet: Sheet, face: given.Face, room: float, strips: Sequence[Range] | None = None
    ) -> Section:
        """With only the tension steel, and of that only what lies in the strips."""
        names = self.builder.tension_names(face)
        limits = {
            each.name: self._stress(sheet, each, room) for each in self.given.bars if each.name in names
        }
        whole = self.builder.build(SILENT, face, self.damage, limits)
        for side, depth in self.damage.removed.items():
            sheet.remark("A2.1", "Delamination", f"{depth:g} mm of concrete is ignored at the {side} face.")
        layers = tuple(
            replace(e, area=e.area * self._share(self.bars[e.name], strips)) for e in whole.tension
        )
        for each in layers:
            note = "After corrosion." if each.name in self.damage.losses else ""
            sheet.given("Geometry", f"Area of “{each.name}”", f"A_s{each.tag}", each.area, "mm²", note)
        return replace(whole, layers=layers)

    def moment(self, sheet: Sheet, face: given.Face, room: float, column: Range) -> Term:
        """`column` is its extent across the bars."""
        section = self.section(sheet, face, room)
        band = bases.band_width(sheet, Term("b_col", column[1] - column[0]), effective_depth(sheet, section))
        middle, half = sum(column) / 2, band.value / 2
        within = self.section(SILENT, face, room, [(middle - half, middle + half)]).layers
        inside, whole = (sum(each.area for each in layers) for layers in (within, section.layers))
        counted = bases.effective_steel(
            sheet, self.width, band, Term("A_in", inside), Term("A_out", whole - inside)
        )
        share = (counted.value - inside) / (whole - inside) if whole > inside + 1e-6 else 1
        layers = (
            replace(e, area=i.area + share * (e.area - i.area))
            for e, i in zip(section.layers, within, strict=True)
        )
        if not counted.value:
            return sheet.given("7.18", "Moment resistance", "M_u", 0, "Nmm", "No steel can carry tension.")
        return moment_resistance(sheet, replace(section, layers=tuple(layers)), self.base.moment_method)

    def depth(self, face: given.Face = "sagging") -> float:
        return float(
            effective_depth(SILENT, self.section(SILENT, face, self.base.depth_mm + self.base.end_cover_mm))
        )

    def shear(
        self, sheet: Sheet, face: given.Face, room: float, span: float | None
    ) -> tuple[Term, Term | None]:
        """The resistance with no enhancement; and that by Equation 5.6c, if the shear span is given.

        A longer span than 3d still holds a section at 3d, where a short anchorage lowers the resistance.
        """
        section = self.section(sheet, face, room)
        basis = shear.shear_basis(sheet, section)
        plain = shear.resistance_away_from_supports(sheet, basis)
        if span is None:
            return plain, None
        span = min(span, 3 * basis.d.value)
        force = sum(float(each.developed_force()) for each in section.layers)
        anchored = sheet.given("Eq 5.6d", "Force that the bars can develop", "F_ub", force, "N")
        factor = shear.anchorage_factor(sheet, basis, shear.flexural_lever_arm(sheet, section), anchored)
        return Term("V_R0", plain.value), shear.resistance_near_support(sheet, basis, span, factor)

    def punching_bars(self, room: float, strip: Range) -> Bars:
        """The lesser of the mean amount and that in the strip, as far as it is anchored."""
        breadth = covered([strip], -self.width / 2, self.width / 2)
        amounts = (
            sum(
                float(e.developed_force() / e.design_stress())
                for e in self.section(SILENT, "sagging", room, s).layers
            )
            / b
            for s, b in ((None, self.width), ([strip], breadth))
        )
        return Bars(self.depth(), min(amounts))
