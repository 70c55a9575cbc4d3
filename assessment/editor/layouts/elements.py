"""The loads of every element, and the kinds of substructure."""

from assessment.editor.layouts.base import WAY, Layout, Way, When


def load_case(*effects: str, labels: dict[str, str]) -> Layout:
    return Layout(
        ("name", "kind", "level", "crowd_kn_m2", "vehicle", "speed", *effects),
        labels | {"level": "Level", "speed": "Speed"},
        {"kind": "", "level": ""} | dict.fromkeys(effects, ""),
        whens=(
            When("kind", ("traffic",), ("level",), ("level",)),
            When("level", ("crowd",), ("crowd_kn_m2",)),
            When("kind", ("special_vehicle", "hb"), ("vehicle", "speed"), ("vehicle",)),
        ),
    )


CASES = (
    "Unfactored, unless marked under More. Traffic holds its impact, lane, flow, dynamic and overload factors. "
    "Rows with one name, or for one loading, are alternatives."
)

_PLACED = ("count", "x_mm", "y_mm", "to_x_mm", "to_y_mm", "ring_diameter_mm")
_PLACED_LABELS = {
    "x_mm": "First x", "y_mm": "First y", "to_x_mm": "Last x", "to_y_mm": "Last y",
    "ring_diameter_mm": "Or on a ring of",
}  # fmt: skip
_PLACING = "From the centre of the section: one, an even row from first to last, or a ring about the first."


def _foundation(*own: str) -> Layout:
    return Layout(
        (
            "concrete",
            "size_x_mm",
            "size_y_mm",
            "depth_mm",
            "end_cover_mm",
            *own,
            "bars",
            WAY,
            "carries",
            "column",
            "loads",
        ),
        {"column": "Size of the column or wall"},
        way_label="It carries",
        ways=(Way("Another element", ("carries",)), Way("A size and loads", ("column", "loads"), ("loads",))),
    )


LAYOUTS = {
    "ElementLoads": Layout(
        ("reactions", "effects"), notes={"effects": f"{CASES} Mx compresses the +y face, and My the +x face."}
    ),
    "DeckReaction": Layout(
        ("deck", "support", "hinge", "share", "only_this"),
        {"share": "Multiple"},
        {"support": "From 1 at the left end.", "share": "Such as the number of line beams that it carries."},
    ),
    "GivenEffect": load_case("n_kn", "vx_kn", "vy_kn", "mx_knm", "my_knm", labels={"n_kn": "N, compression"}),
    "Column": Layout(
        (
            "concrete",
            "outline",
            "size_x_mm",
            "size_y_mm",
            "height_m",
            "buckling_x",
            "buckling_y",
            "bars",
            "links",
            "loads",
        ),
        notes={"bars": _PLACING, "tendons": _PLACING, "size_y_mm": ""},
        whens=(When("outline", ("rectangle", "round_ended"), ("size_y_mm",), ("size_y_mm",)),),
    ),
    "Wall": Layout(
        (
            "concrete",
            "thickness_mm",
            "length_m",
            "height_m",
            "buckling_x",
            "bars",
            "horizontal",
            "retains",
            "loads",
        )
    ),
    "Retained": Layout(("height_m", "pushes", "pressure")),
    "Crosshead": Layout(
        (
            "length_m",
            WAY,
            "section",
            "regions",
            "column_tops",
            "column_feet",
            "anchorage_force_kn",
            "bearings",
        ),
        notes={
            "column_tops": "Add each column as an element, and name this crosshead under More in its loads."
        },
        way_label="Its section",
        ways=(Way("Is the same throughout", ("section",)), Way("Varies", ("regions",))),
    ),
    "CrossheadBearing": Layout(("at_m", "reactions"), notes={"effects": f"{CASES} N alone."}),
    "Buckling": Layout(
        (WAY, "case", "effective_height_m"),
        way_label="Given by",
        ways=(
            Way("Table 7.2", ("case", "end_stiffness_knm_rad")),
            Way("Effective height", ("effective_height_m",)),
        ),
    ),
    "ColumnBars": Layout(("name", "steel", "diameter_mm", *_PLACED, "restrained"), _PLACED_LABELS),
    "ColumnTendons": Layout(("name", "steel", "area_mm2", "prestress_mpa", *_PLACED), _PLACED_LABELS),
    "WallBars": Layout(("name", "steel", "diameter_mm", "spacing_mm", "x_mm")),
    "PlainWall": Layout(
        ("concrete", "thickness_mm", "length_m", "height_m", "restrained", "retains", "loads")
    ),
    "SpreadBase": _foundation("fill_kn_m2"),
    "PileCap": _foundation("fill_kn_m2", "pile_diameter_mm", "method", "piles"),
    "BaseBars": Layout(
        ("name", "steel", "direction", "diameter_mm", "spacing_mm", "depth_mm"),
        {"depth_mm": "Depth from top"},
        {"depth_mm": ""},
    ),
    "BearingStress": Layout(
        ("concrete", "contact_x_mm", "contact_y_mm", "edge_x_mm", "edge_y_mm", "splitting_prevented", "loads")
    ),
    "TensionMember": Layout(("concrete", "tendons", "bars", "hangs_the_deck", "loads")),
}
