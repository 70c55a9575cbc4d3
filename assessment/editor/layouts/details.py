"""Punching, in-plane forces, struts and ties, and external results."""

from assessment.editor.layouts.base import WAY, Layout, Way, When
from assessment.editor.layouts.elements import CASES, load_case

_SHAPES = (Way("Rectangle", ("size_x_mm", "size_y_mm"), ("size_y_mm",)), Way("Circle", ("diameter_mm",)))
_SLAB = ("section", "cross_section", "tension_face")
_SLAB_LABELS = {"section": "Section with bars along x", "cross_section": "Section with bars along y"}
_SLAB_NOTES = {"section": "x is along the span. Each section is a rectangular strip of the slab."}
_BARS = ("steel", "diameter_mm", "count", "cover_mm", "spacing_mm", "start", "end")
_BARS_NOTES = {"cover_mm": "", "spacing_mm": ""}
_NIB_BARS = ("name", "steel", "diameter_mm", "count", "spacing_mm")
_REGION = ("concrete", "thickness_mm")


def _patch(*first: str, last: tuple[str, ...] = ()) -> Layout:
    return Layout(
        (*first, WAY, "size_x_mm", "size_y_mm", "diameter_mm", *last), way_label="Shape", ways=_SHAPES
    )


LAYOUTS = {
    "WheelPunching": Layout(
        (
            *_SLAB,
            "surfacing_mm",
            "free_edges",
            "side_clearance_mm",
            "end_clearance_mm",
            "panel_x_mm",
            "panel_y_mm",
        ),
        _SLAB_LABELS,
        _SLAB_NOTES,
        whens=(
            When("free_edges", ("side", "corner"), ("side_clearance_mm",)),
            When("free_edges", ("end", "corner"), ("end_clearance_mm",)),
        ),
    ),
    "ColumnPunching": Layout(
        (*_SLAB, "areas", "edges"),
        _SLAB_LABELS,
        _SLAB_NOTES | {"edges": "Each is a coordinate, from the same origin as the loaded areas."},
    ),
    "PunchedArea": _patch("name", last=("x_mm", "y_mm", "loads")),
    "SlabOpening": _patch(last=("x_mm", "y_mm")),
    "WheelOpening": _patch(),
    "InPlane": Layout(
        (*_REGION, "positive_shear", "layers", "effects"),
        {"positive_shear": "A positive Nxy"},
        {
            "positive_shear": "What it does to the diagonal between +x and +y. In most programs it stretches it.",
            "effects": CASES,
        },
    ),
    "SlabLayer": Layout(
        ("name", "steel", "diameter_mm", "spacing_mm", "angle_deg"),
        {"spacing_mm": "Spacing", "angle_deg": "Angle from x"},
    ),
    "InPlaneEffect": load_case(
        "nx_kn_m", "ny_kn_m", "nxy_kn_m", labels={"nx_kn_m": "Nx, tension", "ny_kn_m": "Ny, tension"}
    ),
    "StrutAndTie": Layout(
        (*_REGION, "links", "outline_mm", "nodes", "struts", "ties", "forces"),
        notes={
            "outline_mm": "Draw with the tools beside the drawing, or type one corner to a line, x then y.",
            "nodes": "A node that takes a load or a reaction needs the size of its bearing face.",
            "ties": "An end that is held by bond needs the cover and the spacing.",
        },
    ),
    "TrussNode": Layout(("name", "x_mm", "y_mm", "support", "bearing_mm"), {"bearing_mm": "Bearing length"}),
    "Strut": Layout(("start_node", "end_node", "width_mm")),
    "Tie": Layout(
        ("start_node", "end_node", "width_mm", *_BARS),
        {"width_mm": "Width of band"},
        _BARS_NOTES | {"width_mm": ""},
    ),
    "TrussBars": Layout(_BARS, notes=_BARS_NOTES),
    "TieEnd": Layout(whens=(When("held_by", ("bond",), ("length_mm", "bend"), ("length_mm",)),)),
    "NodeLoad": Layout(("nodes", "horizontal_ratio", "loads")),
    "Corbel": Layout(
        (
            *_REGION,
            *(
                "projection_mm",
                "depth_mm",
                "tip_depth_mm",
                "support_depth_mm",
                "load_distance_mm",
                "bearing_mm",
            ),
            *("bearing_breadth_mm", "tie_depth_mm", "horizontal_ratio", "tie", "links", "loads"),
        ),
        notes={"type": "Choosing a strut-and-tie model starts it from this corbel's."},
    ),
    "HalfJoint": Layout(
        (
            *(*_REGION, "depth_mm", "cover_mm", "bearing_mm", "bearing_breadth_mm", "horizontal_ratio"),
            *("links", "lower", "upper", "loads"),
        ),
        notes={
            "lower": "It carries the bearing. A nib needs horizontal bars with hangers, or diagonal bars."
        },
    ),
    "Nib": Layout(("depth_mm", "length_mm", "load_distance_mm", "horizontal", "hangers", "diagonal", "main")),
    "HorizontalNibBars": Layout(
        (*_NIB_BARS, "depth_mm", "length_mm", "end"),
        notes={"end": "From the bearing's inner edge to the tip."},
    ),
    "DiagonalBars": Layout(
        (*_NIB_BARS, "angle_deg", "distance_mm", "end", "far_end"), notes={"end": "From under the bearing."}
    ),
    "MainBars": Layout((*_NIB_BARS, "depth_mm", "end"), notes={"end": "From the hangers towards the face."}),
    "External": Layout(
        ("subject",),
        notes={
            "subject": "It is listed as not assessed until its result is recorded, with the attachment, under the "
            "structure's External results."
        },
    ),
    "OutsideFile": Layout(("name", "sha256")),
}
