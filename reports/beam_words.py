"""A section's torsion, shear planes, infill and voids, as rows of the table of its steel."""

from collections.abc import Iterator

from engine.bridge.beams import ClosedLinks, ShearPlane, TorsionFlange
from engine.bridge.sections import Section
from reports.figures import exact
from reports.words import spoken

#: Name, amount, depth, material and notes.
Row = list[str]


def _link(link: ClosedLinks | TorsionFlange) -> str:
    return f"{exact(link.link_width_mm)} × {exact(link.link_height_mm)}, corner bars Ø{exact(link.corner_bar_mm)}"


def _plane(plane: ShearPlane) -> Iterator[Row]:
    where = "Level" if plane.depth_mm else f"In the {plane.flange} flange, {exact(plane.offset_mm)} across"
    notes = [f"Shear plane, {spoken(plane.surface).lower()}"]
    notes += [f"{exact(plane.breadth_mm)} broad"] * bool(plane.breadth_mm) + [
        "the links cross it"
    ] * plane.links_cross
    yield [plane.name, where, exact(plane.depth_mm) if plane.depth_mm else "", "", "; ".join(notes)]
    for bars in plane.crossing:
        amount = f"{exact(bars.legs)} of Ø{exact(bars.diameter_mm)} at {exact(bars.spacing_mm)}"
        yield ["", amount, "", bars.steel, f"Across it; {exact(bars.anchored_pct)}% anchored"]


def beam_rows(section: Section) -> Iterator[Row]:
    if torsion := section.torsion:
        if closed := torsion.closed_links:
            yield [
                "Torsion",
                f"Closed links {_link(closed)}",
                "",
                "",
                f"Round {', '.join(closed.enclosed_bars)}",
            ]
        else:
            yield ["Torsion", "No closed links", "", "", ""]
        for each in torsion.flanges:
            links = f"Ø{exact(each.link_diameter_mm)} at {exact(each.link_spacing_mm)}, {_link(each)}"
            size = f"{each.count} of {exact(each.width_mm)} × {exact(each.depth_mm)}"
            notes = (
                f"Flanges, {size}, with {exact(each.spare_area_mm2)} mm²; {'' if each.tied else 'not '}tied"
            )
            yield ["", links, "", each.steel, notes]
    for plane in section.shear_planes:
        yield from _plane(plane)
    if infill := section.infill:
        tested = "" if infill.tested_ratio is None else f"; tested ratio {exact(infill.tested_ratio)}"
        depth = f"{exact(infill.average_depth_mm)} deep on average"
        yield ["Infill", depth, "", "", f"Precast webs {exact(infill.beam_web_mm)}{tested}"]
    if section.void_shear == "reduced_solid":
        yield ["Voids", "", "", "", "Shear by Equation 6.7.1"]
