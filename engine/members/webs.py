"""The shear basis of a described section, which may have infill concrete or circular voids."""

from dataclasses import replace

from engine.bridge.shapes import VoidedSlab
from engine.cs455 import shear
from engine.cs455.infill import infill_resistance
from engine.cs455.section import Section, effective_depth
from engine.cs455.voided_slabs import void_objection, voided_shear_resistance
from engine.members.sections import SectionBuilder
from engine.record import SILENT, Sheet, Term, greatest


def voids_ruled_out(builder: SectionBuilder, section: Section) -> str:
    """Why Equation 6.7.1 does not apply to the section with this face in compression, if it does not."""
    shape, profile = builder.given.shape, section.profile
    assert isinstance(shape, VoidedSlab)
    centres = shape.width_mm / shape.void_count
    # The void's polygon lies just outside its circle.
    flange = profile.top_rectangle[1] + 3e-4 * shape.void_diameter_mm
    return void_objection(shape.void_diameter_mm, centres, profile.depth, flange)


def _voided(sheet: Sheet, builder: SectionBuilder, section: Section, area: float | None) -> shear.ShearBasis:
    basis, shape = shear.shear_basis(sheet, section, area), builder.given.shape
    assert isinstance(shape, VoidedSlab)
    if reason := voids_ruled_out(builder, section):
        sheet.remark("6.7.1", "Circular voids", f"The ribs are taken as beams, because {reason}.")
        return basis
    breadth = sheet.given(
        "6.7.1", "Width of the solid slab", "b_s", section.profile.breadths(0, basis.d.value)[1], "mm"
    )
    solid = shear.concrete_shear_resistance(
        sheet, replace(section, solid_slab=True), basis.area, basis.depth_factor, breadth, basis.d
    )
    sizes = Term("phi", shape.void_diameter_mm), Term("b", shape.width_mm / shape.void_count)
    return replace(basis, concrete=voided_shear_resistance(sheet, solid, *sizes))


def _infilled(
    sheet: Sheet, builder: SectionBuilder, section: Section, area: float | None
) -> shear.ShearBasis:
    given, infill = builder.given, builder.given.infill
    assert infill
    whole = shear.web_breadth(SILENT, section, effective_depth(SILENT, section)).value
    concrete, own = (builder.materials.concretes[each.concrete] for each in (given, given.in_situ or given))
    if section.concrete.fcu < builder.concrete.fcu:
        concrete, own = (replace(each, fcu=section.concrete.fcu) for each in (concrete, own))
    sheet.remark("10.1", "Precast beam", f"Its web is assessed first, in {concrete.name}.")
    section = replace(section, solid_slab=False)
    web = min(infill.beam_web_mm, whole)
    basis = shear.shear_basis(sheet, replace(section, concrete=concrete), area, web)
    breadth = sheet.step(
        "10.1", "Breadth of the infill", "b_i", greatest(Term("b", whole) - basis.b_w, 0), "mm"
    )
    lost = builder.profile.depth - section.profile.depth
    depth = sheet.given(
        "10.1.1", "Average depth of the infill", "h_i", max(infill.average_depth_mm - lost, 1), "mm"
    )
    added = infill_resistance(sheet, own, breadth, depth, basis.concrete, infill.tested_ratio)
    return replace(basis, section=section, infill=added)


def web_basis(
    sheet: Sheet, builder: SectionBuilder, section: Section, continuing_area: float | None = None
) -> shear.ShearBasis:
    if builder.given.infill:
        return _infilled(sheet, builder, section, continuing_area)
    if builder.given.void_shear == "reduced_solid":
        return _voided(sheet, builder, section, continuing_area)
    return shear.shear_basis(sheet, section, continuing_area)
