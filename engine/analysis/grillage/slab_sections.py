"""Sections that follow from a slab's: across a haunch, and for shear and twisting at a free edge (6.8, 6.13)."""

from engine.bridge import sections as given
from engine.bridge.shapes import ISection, Rectangle, Shape
from engine.members.voids import cell_sizes


def deepened(across: given.Section, depth: float) -> given.Section:
    """A solid slab's section across the deck, where it has another depth. Its bars keep to their nearer face."""
    before = across.shape.overall_depth()
    bars = (
        each.model_copy(update={"depth_mm": each.depth_mm + (depth - before) * (2 * each.depth_mm >= before)})
        for each in across.bars
    )
    return across.model_copy(
        update={"shape": across.shape.model_copy(update={"depth_mm": depth}), "bars": tuple(bars)}
    )


def edge_zone(
    section: given.Section, width: float, rib: float | None, *, whole: bool
) -> tuple[given.Section, float]:
    """It and its share of a section of that width, in mm. `rib` is the thickness of an edge rib, if given.

    In a solid slab it is a beam as wide as the slab is deep, without links. In a voided one it is the outer rib,
    with its share of the links and the flanges as far as the middle of the first void.
    Tendons and haunches cannot be shared out, so a solid slab that has them stays `whole`, and its effects are scaled.
    """
    plain = {"member": "beam", "bent_up_bars": None, "shear_planes": (), "void_shear": "ribs", "infill": None}
    if whole:
        return section.model_copy(update=plain | {"links": None}), 1
    depth, links = section.shape.overall_depth(), None
    shape: Shape = Rectangle(type="rectangle", width_mm=depth, depth_mm=depth)
    breadth = depth
    if sizes := cell_sizes(section.shape):
        web = max(rib or sizes.edge, 1)
        breadth = web + sizes.width / 2
        flanges = {"top_flange_depth_mm": sizes.top, "bottom_flange_depth_mm": sizes.bottom}
        widths = {"top_flange_width_mm": breadth, "bottom_flange_width_mm": breadth, "web_width_mm": web}
        shape = ISection.model_construct(type="i", depth_mm=depth, **flanges, **widths)  # type: ignore[arg-type]
        ribs = section.shape.width_at(sizes.top + sizes.height / 2)
        share = min(min(web, sizes.edge) / ribs, 1)
        links = section.links and section.links.model_copy(
            update={"legs": section.links.legs * share, "leg_spacing_mm": None}
        )
    bars = tuple(
        each.model_copy(
            update={"count": None, "spacing_mm": None, "area_mm2": each.area(section.shape) * breadth / width}
        )
        for each in section.bars
    )
    return section.model_copy(update=plain | {"shape": shape, "bars": bars, "links": links}), breadth / width
