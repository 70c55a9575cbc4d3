"""Faults between a section and its description of torsion, shear planes and infill."""

from collections.abc import Iterator, Mapping
from typing import Any

from engine.bridge.beams import Infill, ShearPlane, Torsion
from engine.bridge.explain import suggestion
from engine.bridge.planes import cut_off, web_rectangle
from engine.bridge.raw import attempt, entries, mapping, refers
from engine.bridge.shapes import Box, Shape, VoidedSlab
from engine.errors import Path, Problem


def _torsion(section: dict[str, Any], torsion: Torsion, shape: Shape, path: Path) -> Iterator[Problem]:
    web = (shape.width_mm, shape.depth_mm) if isinstance(shape, Box) else web_rectangle(shape)
    if section.get("member") == "slab":
        yield Problem("a slab's twisting is part of its bending (CS 455 6.12); this is for beams", path)
    elif web is None:
        yield Problem("CS 455 5.22 needs a box, or one solid web that runs the whole depth", path)
        return
    flanges = sum(each.count * each.width_mm * each.depth_mm for each in torsion.flanges)
    if web and flanges and (isinstance(shape, Box) or flanges > shape.area() - web[0] * web[1] + 1):
        yield Problem("these rectangles must fit in a T, L or I section, outside its web", (*path, "flanges"))
    if not (web and (closed := torsion.closed_links)):
        return
    path = (*path, "closed_links")
    if not section.get("links"):
        yield Problem("the section has no links", path)
    for key, room in zip(("link_width_mm", "link_height_mm"), web, strict=True):
        if getattr(closed, key) >= room:
            yield Problem(f"the link must lie within the web; expected less than {room:g}", (*path, key))
    names = [
        str(each.get("name")).strip()
        for key in ("bars", "tendons")
        for _, each in entries(section.get(key), ())
    ]
    for index, name in enumerate(closed.enclosed_bars):
        if name not in names:
            message = f"this section has no steel named {name}; {suggestion(name, names)}"
            yield Problem(message, (*path, "enclosed_bars", index))


def _infill(infill: Infill, shape: Shape, path: Path) -> Iterator[Problem]:
    web = web_rectangle(shape)
    if web is None or infill.beam_web_mm >= web[0]:
        message = "the shape must be the solid whole of beam and infill, and broader than the precast webs"
        yield Problem(message, (*path, "beam_web_mm"))
    if infill.average_depth_mm > shape.overall_depth():
        message = f"expected no more than the section's depth, {shape.overall_depth():g}"
        yield Problem(message, (*path, "average_depth_mm"))


def beam_problems(section: dict[str, Any], path: Path, names: Mapping[str, list[str]]) -> Iterator[Problem]:
    """`names` holds the materials of each kind."""
    planes = list(entries(section.get("shear_planes"), (*path, "shear_planes")))
    steels = list(entries(mapping(section.get("torsion")).get("flanges"), (*path, "torsion", "flanges")))
    steels += [pair for where, each in planes for pair in entries(each.get("crossing"), (*where, "crossing"))]
    for where, holder in steels:
        yield from refers(holder, "steel", where, names["reinforcement"], "reinforcement material")
    described = any(
        section.get(key) is not None for key in ("shear_planes", "torsion", "infill", "void_shear")
    )
    if not (described and (shape := attempt(Shape, section.get("shape")))):
        return
    for where, each in planes:
        if plane := attempt(ShearPlane, each):
            if plane.links_cross and not section.get("links"):
                yield Problem("the section has no links", (*where, "links_cross"))
            try:
                cut_off(shape, plane)
            except ValueError as error:
                yield Problem(str(error), where)
    if torsion := attempt(Torsion, section.get("torsion")):
        yield from _torsion(section, torsion, shape, (*path, "torsion"))
    if infill := attempt(Infill, section.get("infill")):
        yield from _infill(infill, shape, (*path, "infill"))
    if section.get("void_shear") == "reduced_solid" and not isinstance(shape, VoidedSlab):
        yield Problem("CS 455 6.7.1 needs a shape of type voided_slab", (*path, "void_shear"))
