"""The vertical shear that a section's planes of longitudinal shear allow (5.28), and so along a member."""

import math

from engine.bridge.beams import ShearPlane
from engine.bridge.planes import Cut, Moments, cut_off, moments
from engine.bridge.sections import bar_area
from engine.checks.shear_rules import ShearRules
from engine.checks.table import Failure, FailureMode, MemberCheck, Resistances
from engine.cs455.longitudinal_shear import Crossing, flow_per_shear, plane_resistance
from engine.cs455.materials import Concrete
from engine.mechanics.limits import UNLIMITED
from engine.members.damage import Damage
from engine.members.member import Member
from engine.members.sections import SectionBuilder
from engine.members.stations import Stations
from engine.members.weights import Permanent
from engine.members.zones import Zone
from engine.record import SILENT, Sheet, Term

EFFECT = "longitudinal shear"


def _concretes(builder: SectionBuilder) -> list[Concrete]:
    """That of the precast unit, and then any that is in situ."""
    return [
        builder.materials.concretes[each.concrete] for each in (builder.given, builder.given.in_situ) if each
    ]


def _transformed(builder: SectionBuilder, cuts: list[Cut]) -> Moments:
    """Of what the cuts keep, in terms of the precast concrete."""
    shape, in_situ = builder.given.shape, builder.given.in_situ
    if in_situ is None:
        return moments(shape, cuts)
    (precast, topping), top = _concretes(builder), in_situ.unit_top(shape)
    placed = in_situ.unit()
    # Concrete under the unit is taken to have cracked.
    cuts = [*cuts, (1, builder.stages.unit_bottom, -1)] if in_situ.is_placed() else cuts
    unit = moments(placed, cuts, top) if placed else moments(shape, [*cuts, (1, top, 1)])
    ratio = topping.modulus / precast.modulus
    return Moments(*(ratio * a + (1 - ratio) * b for a, b in zip(moments(shape, cuts), unit, strict=True)))


def _flow(sheet: Sheet, builder: SectionBuilder, plane: ShearPlane) -> Term:
    whole, part = _transformed(builder, []), _transformed(builder, cut_off(builder.given.shape, plane)[0])
    centroid = whole.first / whole.area
    note = f"Transformed to {builder.given.concrete} by the moduli." if builder.given.in_situ else ""
    arm = abs(centroid - part.first / part.area) if part.area > 1e-6 else 0
    return flow_per_shear(
        sheet,
        sheet.given("5.28.1", "Area beyond the plane", "A_p", part.area, "mm²", note),
        sheet.given("5.28.1", "Distance of its centroid from the section's", "y_p", arm, "mm"),
        sheet.given(
            "5.28.1", "Second moment of area", "I", whole.second - whole.area * centroid**2, "mm⁴", note
        ),
    )


def _crossings(sheet: Sheet, builder: SectionBuilder, plane: ShearPlane, damage: Damage) -> list[Crossing]:
    found = []
    for links in builder.idle("sagging", damage).shear_steel[: plane.links_cross]:
        if links.unanchored:
            sheet.remark("5.29", f"Links “{links.name}”", f"Not counted: {links.unanchored}.")
        else:
            area = links.area * math.sin(math.radians(links.angle))
            found.append(Crossing(links.name, area, links.spacing, links.strength, links.gamma))
    if plane.crossing and plane.flange in damage.removed:
        sheet.remark(
            "A2.1", "Other bars that cross it", f"Not counted: the {plane.flange} face has delaminated."
        )
        return found
    for each in plane.crossing:
        steel, name = (
            builder.materials.steels[each.steel],
            f"{each.diameter_mm:g} mm at {each.spacing_mm:g} mm",
        )
        area = each.legs * bar_area(each.diameter_mm)
        found.append(
            Crossing(name, area, each.spacing_mm, steel.strength, steel.gamma(), each.anchored_pct / 100)
        )
    return found


def plane_shear(sheet: Sheet, builder: SectionBuilder, plane: ShearPlane, damage: Damage) -> Term:
    """The vertical shear at which the plane reaches its resistance, in N."""
    level = plane.depth_mm is not None
    lost = sum(damage.removed.get(face, 0) for face in (("left", "right") if level else (plane.flange,)))
    breadth = max(min(cut_off(builder.given.shape, plane)[1], plane.breadth_mm or math.inf) - lost, 0)
    where = f"level, {plane.depth_mm:g} mm down" if level else f"through the {plane.flange} flange"
    sheet.remark("5.28", f"Plane “{plane.name}”", f"It is {where}.")
    flow = _flow(sheet, builder, plane)
    l_s = sheet.given(
        "5.29", "Breadth of the plane", "L_s", breadth, "mm", "Less the delaminated concrete." if lost else ""
    )
    flange = min(plane.depth_mm, builder.profile.top_rectangle[1] or math.inf) if plane.depth_mm else breadth
    beside = [*_concretes(builder), damage.concrete]
    bars = _crossings(sheet, builder, plane, damage)
    weaker = min(
        beside, key=lambda each: plane_resistance(SILENT, plane.surface, each, l_s, bars, flange).value
    )
    resistance = plane_resistance(sheet, plane.surface, weaker, l_s, bars, flange)
    allowed = resistance / Term("k_l", max(flow.value, 1e-12))
    return sheet.step("5.29", "Vertical shear that the plane allows", "V_R", allowed, "N")


def weakest_plane(builder: SectionBuilder, damage: Damage) -> tuple[float, ShearPlane]:
    found = ((float(plane_shear(SILENT, builder, each, damage)), each) for each in builder.given.shear_planes)
    return min(found, key=lambda pair: pair[0])


class LongitudinalShear(MemberCheck):
    modes = tuple(FailureMode("longitudinal", "sagging", sign, named=EFFECT) for sign in (1, -1))

    def __init__(self, rules: ShearRules, permanent: Permanent | None) -> None:
        super().__init__(rules, permanent)
        self._weakest: dict[Zone, tuple[float, ShearPlane]] = {
            zone: weakest_plane(zone.builder, zone.damage)
            for zone in self.member.zones
            if zone.builder.given.shear_planes
        }

    @classmethod
    def applies(cls, member: Member) -> bool:
        return any(each.given.shear_planes for each in member.builders.values())

    def fill(self, stations: Stations, table: Resistances) -> None:
        found = (self._weakest.get(self.member.zones.at(x)) for x in stations.x.tolist())
        resistances = [each[0] / 1e3 if each else UNLIMITED for each in found]
        for mode in self.modes:
            table.put(mode, slice(None), resistances)

    def words(self, x: float, mode: FailureMode) -> tuple[str, str]:
        return f"Longitudinal shear on “{self._weakest[self.member.zones.at(x)][1].name}”", "5.29"

    def resistance(self, sheet: Sheet, x: float, mode: FailureMode, failure: Failure) -> Term:
        zone = self.member.zones.at(x)
        return plane_shear(sheet, zone.builder, self._weakest[zone][1], zone.damage)
