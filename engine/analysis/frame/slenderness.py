"""What a member's compression adds to its moment, through tolerances and its own deflection (4.19, 7.2 to 7.14)."""

import math
from typing import NamedTuple

import numpy as np

from engine.analysis.frame.mesh import Line, Mesh
from engine.cs455 import columns
from engine.errors import InputError
from engine.mechanics.arrays import Floats
from engine.mechanics.frame import PlaneFrame
from engine.record import SILENT, Sheet, Term, greatest


class Eccentricity(NamedTuple):
    """In m."""

    whole: float
    #: The part that comes from sway, which the members that it joins must carry too.
    sway: float


def _effective_length(sheet: Sheet, mesh: Mesh, line: Line, where: float, buckling: Floats | None) -> Term:
    """`buckling` is the compression in each element when the frame buckles, if this member takes part."""
    clear = max(
        each.left.distance(each.end) - each.right.given.bearing_edge_mm
        for each in line.member.spans
        if each.left and each.right
    )
    if buckling is None:
        note = "Its clear length, since both ends are held in position."
        return sheet.given("Table 7.2", "Effective length", "l_e", clear, "mm", note)
    element = line.elements[line.along.searchsorted(where) - 1]
    note = "From an elastic buckling analysis of the whole frame, free to sway, under its weight."
    force = sheet.given(
        "7.3", "Compression at buckling", "N_cr", 1e3 * max(buckling[element], 1e-6), "N", note
    )
    length = math.pi * math.sqrt(1e9 * mesh.rigidities[element, 1] / force.value)
    sheet.given("4.2.1", "Flexural rigidity", "EI", 1e9 * mesh.rigidities[element, 1], "Nmm²")
    length = max(length, clear) if line.placed.upright else length
    return sheet.given(
        "7.3", "Effective length", "l_e", length, "mm", "That of a pinned strut with the same load."
    )


def _eccentricity(sheet: Sheet, mesh: Mesh, line: Line, buckling: Floats | None) -> Eccentricity:
    placed = line.placed
    where = placed.joints[1] / (4 if placed.role == "arch" else 2)
    builder = line.member.builder(where)
    # The outer walls are alike, so one is written out.
    sheet = SILENT if placed.role == "right wall" else sheet
    sheet.remark(
        "7.1",
        "Outer walls" if placed.role == "left wall" else placed.name,
        f"With its section at {where:.2f} m.",
    )
    depth, length = Term("h", builder.profile.depth), _effective_length(sheet, mesh, line, where, buckling)
    try:
        ratio = columns.slenderness(sheet, "Slenderness", "lambda_e", length, depth)
    except InputError as error:
        raise InputError(f"{placed.name.lower()}: {error}", ("deck", placed.key)) from None
    parts = [columns.construction_eccentricity(sheet, "x", depth, minor=True)]
    parts += [columns.least_wall_eccentricity(depth)] if placed.upright else []
    added = None
    if not columns.is_short(sheet, float(ratio), builder.concrete, wall=placed.upright):
        added = columns.additional_eccentricity(sheet, "Eq 7.9.1", "y", builder.concrete, depth, ratio)
        parts.append(Term("", columns.LEAST_ECCENTRICITY))
    initial = greatest(*parts) if len(parts) > 1 else parts[0]
    whole = sheet.step(
        "7.7, 7.9", "Eccentricity of its compression", "e", initial + added if added else initial, "mm"
    )
    return Eccentricity(float(whole) / 1e3, float(added) / 1e3 if added and buckling is not None else 0)


def eccentricities(sheet: Sheet, mesh: Mesh, frame: PlaneFrame, compression: Floats) -> list[Eccentricity]:
    """By member. `compression` is that in each element under the permanent weights."""
    swaying = [mesh.top] if mesh.deck.arch else [] if mesh.deck.braced else mesh.walls
    own = np.zeros(len(compression))
    for each in swaying:
        own[each.elements] = compression[each.elements]
    buckling = own * frame.buckling_factor(own) if swaying else None
    return [
        _eccentricity(sheet, mesh, e, buckling if any(e is s for s in swaying) else None) for e in mesh.lines
    ]
