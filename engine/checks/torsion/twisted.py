"""A section under torque: its web, its closed links, and what bending leaves of its longitudinal steel."""

from dataclasses import dataclass

from engine.bridge import sections as given
from engine.bridge.planes import web_rectangle
from engine.bridge.shapes import Box, Rectangle
from engine.checks.check import limit_on
from engine.cs455 import torsion
from engine.cs455.moment import moment_clause
from engine.cs455.section import Section, ShearSteel
from engine.cs455.shear import ShearBasis
from engine.mechanics.arrays import Floats
from engine.members.damage import Damage
from engine.members.sections import FACES, SectionBuilder
from engine.record import SILENT, Sheet, Term, greatest, least, total

_CHORDS = {"sagging": ("bottom", "b", 1), "hogging": ("top", "t", -1)}


def at_the_bearing(distance: float, builder: SectionBuilder) -> bool:
    """Whether a section at this distance from a bearing's edge, in mm, still depends on the anchorage there."""
    return distance <= builder.profile.depth / 4


def checks_torsion(section: given.Section) -> bool:
    """A rectangle or a box has the resistance of its concrete, but a flanged section must be described."""
    return section.member == "beam" and (
        section.torsion is not None or isinstance(section.shape, Rectangle | Box)
    )


def _surrounds(box: Box, sides: tuple[float, float]) -> bool:
    """Whether a link encloses A_o, the area within the median line of the walls."""
    flanges = (box.top_flange_depth_mm + box.bottom_flange_depth_mm) / 2
    return sides[0] >= box.width_mm - box.web_width_mm and sides[1] >= box.depth_mm - flanges


def effective_closed_links(
    sheet: Sheet, builder: SectionBuilder, section: Section
) -> tuple[torsion.ClosedLink, ShearSteel] | None:
    """One leg of the effective closed links, and all of the links."""
    described = builder.given
    if not (described.torsion and (closed := described.torsion.closed_links) and described.links):
        sheet.remark("5.19", "Closed links", "None are described.")
        return None
    steel, sides = section.shear_steel[0], (closed.link_width_mm, closed.link_height_mm)
    figures = steel.spacing, steel.strength, steel.gamma, described.links.diameter_mm, closed.corner_bar_mm
    link = torsion.ClosedLink(steel.area / max(steel.legs, 2), *figures, sides)
    fault = torsion.link_objection(link)
    if steel.unanchored or steel.angle != 90:
        fault = ("5.21 (1)", steel.unanchored) if steel.unanchored else ("5.19", "they are not upright")
    if isinstance(box := described.shape, Box) and not _surrounds(box, sides):
        fault = "5.19, 5.23", "they do not go round the box, at or outside the middle of its walls"
    if fault or not link.area:
        clause, reason = fault or ("A2.2", "nothing is left of them")
        sheet.remark(clause, f"Closed links “{steel.name}”", f"Not effective in torsion: {reason}.")
        return None
    return link, steel


@dataclass(frozen=True, eq=False)
class Twisted:
    builder: SectionBuilder
    damage: Damage
    #: By face in tension: the section, its shear basis, and its moment resistance in Nmm.
    sections: tuple[Section, ...]
    bases: tuple[ShearBasis, ...]
    moments: tuple[float, ...]
    #: Within 3d of an end support: Γ; and at its bearing, the anchorage force in N of the first face's bars.
    end: tuple[float, float] | None = None
    #: The faces that may be in tension. A rating cannot know which is, so it takes the weaker in shear.
    faces: tuple[given.Face, ...] = FACES

    @property
    def box(self) -> Box | None:
        shape = self.builder.given.shape
        return shape if isinstance(shape, Box) else None

    def lost(self, *faces: str) -> float:
        return sum(self.damage.removed.get(each, 0) for each in faces)

    def sides(self) -> tuple[float, float]:
        """The breadth and height of the web, or over a box, less any delaminated concrete."""
        whole = (
            (self.box.width_mm, self.box.depth_mm) if self.box else web_rectangle(self.builder.given.shape)
        )
        assert whole
        return max(whole[0] - self.lost("left", "right"), 1), max(whole[1] - self.lost("top", "bottom"), 1)

    def walls(self) -> tuple[float, ...]:
        """Of a box: left, right, top and bottom."""
        box = self.box
        assert box
        sizes = (box.web_width_mm, box.web_width_mm, box.top_flange_depth_mm, box.bottom_flange_depth_mm)
        return tuple(
            max(a - self.lost(b), 1e-3)
            for a, b in zip(sizes, ("left", "right", "top", "bottom"), strict=True)
        )

    def reinforced_bases(self) -> list[ShearBasis]:
        """For each face that may be in tension and has steel."""
        bases = [self.bases[FACES.index(each)] for each in self.faces]
        deep = [each for each in bases if each.d.value >= each.section.profile.depth / 2]
        return deep or [max(bases, key=lambda each: each.d.value)]

    def closed_links(self, sheet: Sheet) -> tuple[torsion.ClosedLink, ShearSteel] | None:
        return effective_closed_links(sheet, self.builder, self.sections[0])

    def _chord(self, sheet: Sheet, bending: given.Face) -> tuple[Term, Term, Term]:
        """Its force, the force that a unit of moment takes from it, and that which a reversed one gives back."""
        described, (name, tag, _), index = self.builder.given.torsion, _CHORDS[bending], FACES.index(bending)
        assert described and described.closed_links
        section, depth = self.sections[index], self.sections[index].profile.depth
        # Steel at mid-depth belongs to the bottom chord alone.
        layers = [
            each
            for each in section.layers
            if each.name in described.closed_links.enclosed_bars
            and each.bonded
            and each.depth >= depth / 2 + index * 1e-3
        ]
        title = f"Force that the enclosed {name} steel can carry"
        forces = [torsion.longitudinal_force(sheet, each) for each in layers] or [Term("", 0)]
        force = sheet.step("5.19", title, f"F_{tag}", total(forces), "N")
        resistance = Term(f"M_u{tag}", max(self.moments[index], 1e-3))
        sheet.given(
            moment_clause(section),
            f"{bending.capitalize()} moment resistance",
            resistance.operator,
            resistance.value,
            "Nmm",
        )
        rate = force / resistance if force.value else 1 / Term("h", depth)
        rate = sheet.step("5.20.1", "Force that a unit of moment takes from it", f"k_{tag}", rate, "1/mm")
        if self.end and bending == self.faces[0] and self.end[1] < force.value:
            note = "At the face of an end support, no more than the anchorage force."
            force = sheet.given("5.21 (1)", title, f"F_{tag}", self.end[1], "N", note)
        return force, rate, least(rate, 1 / Term("h", depth))

    def pulled(self, bending: given.Face) -> bool:
        """Whether shear adds to a chord's tension. Beside an end support the top is in the fan of struts."""
        return bending in self.faces and not (self.end and bending != self.faces[0])

    def spare_force(self, sheet: Sheet, moment: Term, pull: Term, tension: Term) -> Term:
        """Twice what is left in the weaker chord, since torsion pulls on both alike. `pull` is from shear."""
        spares = []
        for bending in FACES:
            (force, rate, back), (name, tag, sign) = self._chord(sheet, bending), _CHORDS[bending]
            size = Term("M", abs(moment.value))
            stretched = sign * moment.value >= 0
            if not stretched:
                back = sheet.step("5.23.1", "Compression in it for a unit of moment", "k_c", back, "1/mm")
            spare = force - rate * size if stretched else force + back * size
            spare = spare - pull if self.pulled(bending) and pull.value else spare
            spare = spare - tension / 2 if tension.value else spare
            clause = "5.20.1" if stretched else "5.23.1"
            spares.append(sheet.step(clause, f"Force left in the {name} chord", f"F_{tag}x", spare, "N"))
        title = "Longitudinal force left for torsion"
        return sheet.step("5.20", title, "F_L", 2 * greatest(least(*spares), 0), "N")

    def spare_lines(self, *, axial: bool) -> list[tuple[Floats, bool]]:
        """`spare_force` is the least of `limit − weights · effects`, less twice the pull where marked. In kN and m."""
        found = []
        for bending in FACES:
            force, *rates = map(float, self._chord(SILENT, bending))
            found += [
                (
                    limit_on(n=-pull, m=2e3 * rate * _CHORDS[bending][2], limit=2e-3 * force),
                    self.pulled(bending),
                )
                for rate in sorted(set(rates))
                for pull in range(1 + axial)
            ]
        return found


def stated_effects(sheet: Sheet, effects: Floats) -> tuple[Term, Term, Term, Term]:
    """The tension, shear, moment and torque, in N and mm."""
    axial, shear, moment, torque = effects.tolist()
    tension = sheet.given("5.20", "Axial tension", "N_t", -axial * 1e3, "N") if axial < 0 else Term("N_t", 0)
    twist = sheet.given("5.17", "Torque", "T", abs(torque) * 1e6, "Nmm")
    force = sheet.given("5.20", "Coexistent shear", "V", abs(shear) * 1e3, "N")
    sheet.given("5.20", f"Coexistent {FACES[moment < 0]} moment", "M", abs(moment) * 1e6, "Nmm")
    return tension, force, Term("M", moment * 1e6), twist
