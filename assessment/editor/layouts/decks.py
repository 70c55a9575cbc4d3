"""Traffic, materials, sections, decks and deterioration."""

from assessment.editor.layouts.base import BY_AGE, OTHER_WAY, WAY, Layout, Way, When


def _material(strength: str, tests: str, tested: str, *others: str) -> Layout:
    ways = (Way("Stated value", (strength, "basis"), ("basis",)), Way(tested, (tests,)))
    aged = (Way("Its age", (BY_AGE,)),) if strength != "fpu_mpa" else ()
    main = ("type", WAY, strength, "basis", *others, tests)
    return Layout(main, {"basis": "Basis"}, way_label="Strength from", ways=(*ways, *aged))


def _specimens(*first: str, each: str) -> Layout:
    ways = (Way("A list of strengths", ("strengths_mpa",)), Way(each, ("specimens",)))
    return Layout((*first, WAY, "strengths_mpa", "specimens"), way_label="Results as", ways=ways)


_EXTENT = ("from_m", "to_m")
_SHEAR_STEEL = {"spacing_mm": "Spacing along", "angle_deg": "Angle to axis"}
_REGIONS = (
    "Measured from the left end. Leave From empty to follow on from the row above, and the last To empty to "
    "reach the end of the deck."
)
_UNIT_WEIGHT = {"unit_weight_kn_m3": "", "depth_mm": "", "width_mm": "", "made_of": ""}
_SPANS = (
    Way("Effective spans", ("spans_m",)),
    Way("Clear spans", ("clear_spans_m", "bearing_width_mm", "pier_width_mm"), ("bearing_width_mm",)),
)
_SPAN_KEYS = (WAY, "spans_m", "clear_spans_m", "bearing_width_mm", "pier_width_mm")
_SIZES = ("made_of", "unit_weight_kn_m3")
_BAR_ENDS = "Shear near an end support needs the ends of the bottom bars, or their anchorage force (5.6)."
_ACROSS = {"from_m": "From", "to_m": "To"}
_AS_IN_THE_EFFECTS = "Each name must be spelt as it is in the load effects."

LAYOUTS = {
    "Traffic": Layout(
        ("flow", "surface", "special_vehicles", "footbridge"),
        {"model_2": "Model 2, to find the K that the deck can carry", "k_values": "Values of K"},
        {
            "special_vehicles": "From the loading set. Each gets a reserve factor, and does not set the rating."
        },
    ),
    "ServiceVehicle": Layout(
        labels={"axles_kn": "Axle loads, from the front", "spacings_m": "Axle spacings, from the front"}
    ),
    "OwnVehicle": Layout(
        ("name", "axles_kn", "spacings_m"),
        {"axles_kn": "Axle loads, from the front", "spacings_m": "Axle spacings, from the front"},
    ),
    "Bridge": Layout(
        labels={"eurocode": "Eurocode 2"},
        notes={
            "traffic": "On a road, a high flow on a poor surface is the most onerous. A footbridge carries a crowd.",
            "sections": "A depth is from the top face to the centre of the steel. Cover is to the outermost steel.",
            "deterioration": "Damage that belongs to the model itself, placed from the left end of the deck.",
            "other_decks": "An approach span, a subway or a widening. Each is rated too, and the least governs.",
            "prestress": "Only for a deck whose sections have tendons.",
            "second_opinions": "Questions for Eurocode 2 and the other companion codes. They never alter the rating.",
            "eurocode": "Nationally determined values. The recommended ones apply unless you give others.",
            "elements": "Supports, details and external results that are rated beside the deck. A deck needs none.",
            "checks": "Resistances of single sections. A rating does not need them.",
        },
    ),
    "OtherDeck": Layout(("name", "deck")),
    "Concrete": _material("fcu_mpa", "cores", "Cores"),
    "Reinforcement": _material("fy_mpa", "tests", "Tests"),
    "Prestressing": _material("fpu_mpa", "tests", "Tests"),
    "Cores": _specimens("method", each="A row for each core"),
    "SteelTests": _specimens("diameter_mm", each="A row for each specimen"),
    "Core": Layout(
        ("label", WAY, "strength_mpa", "measured_mpa", "diameter_mm", "length_mm"),
        {"strength_mpa": "Cube strength", "measured_mpa": "Measured", "length_mm": "Length"},
        way_label="Strength is",
        ways=(
            Way("Corrected", ("strength_mpa",)),
            Way("As measured", ("measured_mpa",), ("diameter_mm", "length_mm")),
        ),
    ),
    "Section": Layout(("member", "concrete", "shape", "bars", "links")),
    "Polygon": Layout(
        notes={
            "points_mm": "One corner to a line, in order round the outline: across, then depth.",
            "voids_mm": "The corners of each void, in the same way.",
        }
    ),
    "BarLayer": Layout(
        (
            "name",
            "steel",
            WAY,
            "call_up",
            "diameter_mm",
            "count",
            "spacing_mm",
            "area_mm2",
            OTHER_WAY,
            "depth_mm",
        ),
        {"depth_mm": "Depth from top", "count": "Number", "gap_mm": "Clear gap"},
        dict.fromkeys(("depth_mm", "call_up", "cover_mm", "face", "layer"), ""),
        way_label="Given by",
        ways=(
            Way("Number", ("count", "diameter_mm"), ("diameter_mm",)),
            Way("Spacing", ("spacing_mm", "diameter_mm"), ("diameter_mm",)),
            Way("Area", ("area_mm2", "diameter_mm")),
            Way("Call-up", ("call_up",)),
        ),
        other_label="Placed by",
        other_ways=(
            Way("Depth", ("depth_mm", "cover_mm")),
            Way("Inner layer", ("gap_mm", "face", "layer", "cover_mm"), ("face", "layer")),
            Way("Cover", ("cover_mm", "face", "cross_bars_mm"), ("face",)),
        ),
    ),
    "Links": Layout(
        ("name", "steel", WAY, "call_up", "diameter_mm", "spacing_mm", "legs"),
        _SHEAR_STEEL | {"legs": "Legs"},
        {"call_up": ""},
        way_label="Given by",
        ways=(Way("Size and spacing", ("diameter_mm", "spacing_mm")), Way("Call-up", ("call_up",))),
    ),
    "BentUpBars": Layout(("name", "diameter_mm", "count", "spacing_mm", "angle_deg", "steel"), _SHEAR_STEEL),
    "LineBeam": Layout(
        (
            "analysis",
            *_SPAN_KEYS,
            *(
                "joints_at_supports",
                OTHER_WAY,
                "lane_share",
                "carriageway_width_m",
                "moment_method",
                "shear_method",
            ),
            *("regions", "end_supports", "detailing", "permanent_loads"),
        ),
        {"footway_width_m": "Footway carried", "remaining_width_m": "Remaining carriageway carried"},
        notes={
            "footway_width_m": "The width whose crowd load this member takes.",
            "remaining_width_m": "The width outside the lanes whose load this member takes.",
            "regions": _REGIONS,
            "shear_method": "",
            "lane_share": "The part of one lane's traffic that this member carries, or of a service vehicle.",
            "permanent_loads": "Unfactored, on this member alone. Self weight follows the sections.",
            "detailing": _BAR_ENDS,
        },
        way_label="Spans given as",
        ways=_SPANS,
        other_label="Share of traffic",
        other_ways=(
            Way("From an analysis", ("lane_share",)),
            Way("From the carriageway", ("carriageway_width_m",)),
        ),
    ),
    "Grillage": Layout(
        (
            *(
                "analysis",
                "form",
                "as_plate",
                "plastic",
                *_SPAN_KEYS,
                "width_m",
                "skew_deg",
                "members",
                "edge_cantilevers",
            ),
            *(
                "joints_at_supports",
                "carriageways",
                "footways",
                "regions",
                "other_members",
                "transverse",
                "diaphragms",
            ),
            *(
                "bearings",
                "end_supports",
                "detailing",
                "surfacing_mm",
                "moment_method",
                "shear_method",
                "permanent_loads",
            ),
        ),
        {"members": "Number of beams or strips", "other_members": "Beams or strips that differ"},
        {
            "members": "A slab is cut into equal strips.",
            "edge_cantilevers": "From each edge to the outer beam's centre line, or to the side of a slab.",
            "carriageways": "Kerb to kerb, measured across from the near edge.",
            "footways": "Measured across from the near edge.",
            "regions": f"One beam with its flange, or any width of a slab. {_REGIONS}",
            "transverse": "A strip of the slab, of any width, with the bars that run across the deck.",
            "diaphragms": "Measured from the left end. Each runs parallel to the supports.",
            "bearings": "Supports count from 1 at the left end. One with no row has a rigid bearing under "
            "every member.",
            "permanent_loads": "Unfactored, on the whole deck. Self weight follows the sections.",
            "as_plate": "In place of the grillage. The strips then only place sections, bearings and defects.",
            "detailing": _BAR_ENDS,
        },
        way_label="Spans given as",
        ways=_SPANS,
        whens=(When("form", ("solid_slab",), ("as_plate", "plastic")),),
    ),
    "Plate": Layout(
        (
            *("analysis", "plastic", "outline_m", "line_supports", "point_supports", "joints", "zones"),
            *("carriageways", "footways", "end_supports", "surfacing_mm", "moment_method", "permanent_loads"),
        ),
        notes={
            "plastic": "It needs technical approval (4.10), so the AIP must name it.",
            "outline_m": "One corner to a line, in order round the edge: x along the road, then y across it.",
            "line_supports": "Walls, or rows of bearings that are close together.",
            "joints": "Lines that no moment crosses, as beside a widening.",
            "zones": "A later zone overrides those before it. An edge beam is a zone whose main section is a beam.",
            "carriageways": "Kerb to kerb, as values of y.",
            "footways": "As values of y.",
            "end_supports": "Bar ends are not described here, so give the anchorage force. It is for the width of "
            "the section with the most steel.",
            "permanent_loads": "Unfactored, on the whole slab. Along is x, and across is y.",
        },
    ),
    "LineSupport": Layout(("from_m", "to_m", "held_down")),
    "PointSupport": Layout(("at_m", "size_mm", "held_down")),
    "Zone": Layout(
        notes={"outline_m": "x and y of one corner to a line. Leave it empty for the whole slab."}
    ),
    "BarDirection": Layout(
        labels={"angle_deg": "Angle to the road"},
        notes={
            "angle_deg": "It turns from x towards y.",
            "section": "A strip with the bars that run this way.",
        },
    ),
    "Frame": Layout(
        (
            *(
                "analysis",
                "form",
                "arch_shape",
                *(WAY, "spans_m", "height_m", "clear_spans_m", "clear_height_m"),
                "roof",
                "walls",
                "base",
                "arch",
                "ground",
                "feet",
            ),
            *("corners", "cover", "carriageways", "headwalls_m", "permanent_loads"),
        ),
        notes={
            "roof": "In a frame's sections, the top is the outer face.",
            "carriageways": "Kerb to kerb, measured across the road from any fixed line.",
        },
        way_label="Opening given",
        ways=(
            Way("Between centre lines", ("spans_m", "height_m")),
            Way("Clear", ("clear_spans_m", "clear_height_m"), ("clear_height_m",)),
        ),
        whens=(
            When(
                "form",
                ("box", "portal"),
                ("roof", "walls", "inner_walls", "corners", "water"),
                ("roof", "walls"),
            ),
            When("form", ("box",), ("base", "ground"), ("base", "ground")),
            When("form", ("portal", "arch"), ("feet",), ("feet",)),
            When("form", ("arch",), ("arch", "arch_shape"), ("arch", "arch_shape")),
        ),
    ),
    "FrameMember": Layout(
        (WAY, "section", "regions"),
        way_label="Made of",
        ways=(Way("One section", ("section", "haunch")), Way("Several sections", ("regions",))),
    ),
    "Cover": Layout(("surfacing_mm", "fill_mm")),
    "Band": Layout(labels=_ACROSS),
    "Footway": Layout(("kind", *_EXTENT, "protected"), _ACROSS, {"kind": ""}),
    "EdgeCantilevers": Layout(notes={"section": "Leave it out to use the transverse section."}),
    "OtherMembers": Layout(
        ("members", "regions"), notes={"members": "Counted from 1 at the near edge, such as 1 7."}
    ),
    "Diaphragm": Layout(labels={"at_m": "At"}),
    "Bearings": Layout(("support", "stiffness_kn_mm", "members")),
    "DeckLoad": Layout(
        (
            *("type", WAY, "load_kn_m2", "load_kn_m", "load_kn", "width_mm", "depth_mm", *_SIZES),
            *("across_from_m", "across_to_m", "across_m", "at_m"),
        ),
        {
            "load_kn_m": "Line load",
            "across_from_m": "Across from",
            "across_to_m": "Across to",
            "across_m": "Across at",
            "at_m": "Along at",
            "from_m": "Along from",
            "to_m": "Along to",
        },
        _UNIT_WEIGHT,
        way_label="Applied as",
        ways=(
            Way("Area", ("load_kn_m2", "across_from_m", "across_to_m", *_EXTENT)),
            Way("Line along the deck", ("load_kn_m", "across_m", *_EXTENT), ("across_m",)),
            Way("Point", ("load_kn", "across_m", "at_m"), ("across_m", "at_m")),
            Way(
                "Parapet or kerb, by size",
                ("width_mm", "depth_mm", "across_m", *_SIZES, *_EXTENT),
                ("depth_mm", "across_m"),
            ),
            Way("Layer, by depth", ("depth_mm", *_SIZES, "across_from_m", "across_to_m", *_EXTENT)),
        ),
        special=("type", "self_weight", ("unit_weight_kn_m3",)),
    ),
    "Imported": Layout(
        ("analysis", "source", "effects", "signs", "moment_method", "shear_method", "members", "load_cases"),
        notes={"members": _AS_IN_THE_EFFECTS, "load_cases": _AS_IN_THE_EFFECTS},
    ),
    "Signs": Layout(
        labels={"shear": "Positive V is where"},
        notes={"shear": "Sagging rises if V is positive at the start of a simple span under its own weight."},
    ),
    "ImportedMember": Layout(
        ("name", "length_m", WAY, "section", "regions", "supports"),
        notes={"supports": "Tension bars stop at an end support, and run on past an internal one."},
        way_label="Made of",
        ways=(Way("One section", ("section",)), Way("Several sections", ("regions",))),
    ),
    "LoadCase": Layout(("name", "kind", "level", "factored"), special=("kind", "traffic", ("level",))),
    "MemberSupport": Layout(
        labels={"bearing_edge_mm": "Centre line to face", "anchorage_force_kn": "Anchorage force (5.6)"},
        notes={"kind": ""},
        special=("kind", "end", ("anchorage_force_kn",)),
    ),
    "Region": Layout(("section", *_EXTENT)),
    "EndSupport": Layout(
        ("bearing_edge_mm", "anchorage_force_kn", "held_down"),
        {"bearing_edge_mm": "Centre line to bearing edge"},
        {
            "anchorage_force_kn": "Of the bottom bars at the support's front face (5.6). It is calculated "
            "if you describe them under Bar ends and laps."
        },
    ),
    "InternalSupport": Layout(labels={"bearing_edge_mm": "Centre line to bearing edge"}),
    "BarRun": Layout(
        ("bars", WAY, *_EXTENT, "past_face_mm", "start_bend", "end_bend", "bend", "laps"),
        {"past_face_mm": "Straight past each face"},
        {"past_face_mm": ""},
        way_label="They run",
        ways=(
            Way("Between two positions", (*_EXTENT, "start_bend", "end_bend")),
            Way("From end to end", ("past_face_mm", "bend")),
        ),
    ),
    "Lap": Layout(_EXTENT),
    "PermanentLoad": Layout(
        ("type", WAY, "load_kn_m", "width_mm", "depth_mm", *_SIZES, *_EXTENT, "load_kn", "at_m"),
        {"from_m": "From", "to_m": "To", "at_m": "At"},
        _UNIT_WEIGHT,
        way_label="Applied as",
        ways=(
            Way("Line", ("load_kn_m", *_EXTENT)),
            Way("Point", ("load_kn", "at_m"), ("at_m",)),
            Way("Parapet or kerb, by size", ("width_mm", "depth_mm", *_SIZES, *_EXTENT), ("depth_mm",)),
            Way("Layer, by depth", ("depth_mm", *_SIZES, *_EXTENT)),
        ),
        special=("type", "self_weight", ("unit_weight_kn_m3",)),
    ),
    "LocalCorrosion": Layout(
        ("type", "deck", "bars", *_EXTENT, WAY, "section_loss_pct", "remaining", "pit"),
        way_label="Loss from",
        ways=(
            Way("A percentage", ("section_loss_pct",)),
            Way("A measured bar", ("remaining",)),
            Way("A measured pit", ("pit",)),
        ),
    ),
    "GeneralCorrosion": Layout(("type", "deck", "bars", *_EXTENT, "remaining_cover_mm")),
    "Delamination": Layout(("type", "deck", "face", *_EXTENT, "depth_mm")),
    "InternalDegradation": Layout(("type", "deck", *_EXTENT, "ft_mpa", "fc_mpa", "petrography")),
    "TendonCorrosion": Layout(
        ("type", "deck", "tendons", *_EXTENT, "section_loss_pct", "affected_pct", "grouted")
    ),
    "PoorGrouting": Layout(("type", "deck", "tendons", *_EXTENT, "affected_pct")),
    "Check": Layout(("name", "section", "bending", "moment_method")),
}
