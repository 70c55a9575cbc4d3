"""Words and references of the forms. A key with no hint still appears, in a plain way.

Parts are known by their class names in engine.bridge.
"""

#: The register supplies these.
IDENTITY = ("reference", "name", "year_built")
#: Keys that have no field. The engine writes the notes of what was typed.
UNSHOWN = (*IDENTITY, "deck_name", "as_drawn")
#: The page's headings, in order. Any other key at the top of the file follows them.
CHAPTERS = (
    "traffic", "materials", "sections", "deck", "deck.permanent_loads", "prestress", "other_decks",
    "deterioration", "elements",
    "checks", "second_opinions", "eurocode",
)  # fmt: skip
#: Lists whose rows are large, and are known by their names.
ENTRIES = ("elements", "other_decks")


#: What one row of a list is called.
ROWS = {
    "bars": "bar layer", "CoreBar": "bar", "Core": "core", "spans_m": "span",
    "clear_spans_m": "clear span", "regions": "region",
    "permanent_loads": "load", "detailing": "bar run", "deterioration": "defect", "checks": "check",
    "curve": "point", "footways": "footway or verge", "other_members": "group of members that differ",
    "bearings": "bearing arrangement", "own_vehicles": "abnormal load", "k_values": "value of K",
    "GivenEffect": "load case", "InPlaneEffect": "load case", "DeckReaction": "reaction",
    "PunchedArea": "loaded area", "SlabLayer": "bar layer", "NodeLoad": "load", "LevelFactor": "level",
    "VehicleFactor": "vehicle", "TendonRun": "tendon run", "ProfilePoint": "profile point", "ColumnBars": "bar group",
    "ColumnTendons": "tendon group", "TieTendons": "tendon group", "TieBars": "bar group",
    "CrossingBars": "set of bars", "enclosed_bars": "layer", "Fatigue": "fatigue check",
    "FatigueTraffic": "kind of traffic", "TimeEffects": "concrete at an age", "ServiceStress": "stress check",
    "OtherDeck": "deck", "joints_at_supports": "joint", "SlabCompression": "punching element", "ties": "tie",
    "PointSupport": "bearing or column", "BarDirection": "direction of bars",
}  # fmt: skip
#: What the button that adds an optional part calls it.
PARTS = {
    "right_support": "a different right end support",
    "joint_supports": "different ends at the joints",
    "deck": "a deck",
    "bend": "a hook or bend",
    "footbridge": "footbridge loading",
}
#: Keys that only some bridges need, by what the bridge carries.
NEEDED_BY = {
    ("LineBeam", "lane_share"): ("road", "vehicle"), ("LineBeam", "footway_width_m"): ("crowd", "vehicle"),
    ("Grillage", "carriageways"): ("road",), ("Grillage", "footways"): ("crowd", "vehicle"),
    ("Plate", "carriageways"): ("road",), ("Plate", "footways"): ("crowd", "vehicle"),
    ("Frame", "carriageways"): ("road",), ("Frame", "footways"): ("crowd", "vehicle"),
}  # fmt: skip
#: Keys that a message may name from another part of the form.
TITLES = {
    "transfer_strength_mpa": "Cube strength at transfer", "prestress_mpa": "Prestress after all losses",
    "transmission_length_mm": "Transmission length", "bearing_edge_mm": "Centre line to bearing edge",
}  # fmt: skip
#: What the tag of a union is called, by the union's key.
TAGS = {"shape": "Shape", "precast": "Shape of the unit", "deck": "Analysis"}
#: What an empty field means.
PLACEHOLDERS = {
    ("PermanentLoad", "from_m"): "left end", ("PermanentLoad", "to_m"): "right end",
    ("DeckLoad", "from_m"): "left end", ("DeckLoad", "to_m"): "right end",
    ("DeckLoad", "across_from_m"): "near edge", ("DeckLoad", "across_to_m"): "far edge",
    ("Bearings", "stiffness_kn_mm"): "rigid", ("PointSupport", "stiffness_kn_mm"): "rigid",
    ("LineSupport", "stiffness_kn_mm_m"): "rigid",
}  # fmt: skip
#: Shown in an empty field that must be filled in.
EXAMPLES = {("BarLayer", "call_up"): "such as T25 @ 150", ("Links", "call_up"): "such as R10 @ 200"}
#: Lists that start empty although they need rows, because those are drawn.
DRAWN = (("StrutAndTie", "nodes"), ("StrutAndTie", "struts"), ("StrutAndTie", "forces"))
#: Parts whose section spans across the deck, so that a deck's only section is not the obvious one.
ACROSS = ("Transverse", "Diaphragm")
#: Keys that mean the same in different shapes.
SAME = (("flange_width_mm", "top_flange_width_mm"), ("flange_depth_mm", "top_flange_depth_mm"))

#: The family of names that a text key refers to, by part and key, or by the key's last word.
REFERENCES = {
    "concrete": "materials", "steel": "materials", "material": "materials", "section": "sections",
    "bars": "steel", "tendon": "steel", "tendons": "steel", "node": "nodes", "nodes": "nodes",
    "carries": "elements", "element": "elements", "MemberEffects.name": "members",
    "UnderCrosshead.name": "elements", "deck": "decks",
}  # fmt: skip
#: The types of material or keys of a section that a reference may choose from, by part and key, or by the
#: key's last word.
OFFERED = {
    "concrete": ("concrete",), "steel": ("reinforcement",),
    "Tendon.steel": ("prestressing",),
    "BarRun.bars": ("bars",), "GeneralCorrosion.bars": ("bars",),
    "tendon": ("tendons",), "tendons": ("tendons",), "ClosedLinks.enclosed_bars": ("bars", "tendons"),
    "carries": ("column", "wall"), "SlabCompression.element": ("wheel_punching", "column_punching"),
    "UnderCrosshead.name": ("crosshead",),
}  # fmt: skip
