"""The rows with which a new model starts. They hold names and kinds, and no engineering figure."""

from dataclasses import dataclass, field
from typing import Any

from assessment.editor.draft import Slot, loaded
from assessment.editor.layouts import BY_AGE, OTHER_WAY, WAY
from engine.cs455 import materials as clauses

PLAIN = "plain"
_SLAB = {"member": "slab", "shape": {"type": "rectangle"}}
_BEAM = {"member": "beam", "shape": {"type": "tee"}, "links": {"name": "links", "steel": "steel"}}
_ROOF_AND_WALLS = {"roof": {"section": "slab"}, "walls": {"section": "wall"}}


def _steel(name: str) -> dict[str, Any]:
    return {"name": name, "steel": "steel"}


def _half_joint(hinge: int) -> dict[str, Any]:
    nibs = {
        nib: {key: _steel(f"{nib}-{key}") for key in ("main", "horizontal", "hangers")}
        for nib in ("lower", "upper")
    }
    return {
        "type": "half_joint",
        "name": f"Half joint {hinge}",
        "concrete": "concrete",
        "links": _steel("joint-links"),
        **nibs,
        "loads": {"reactions": [{"hinge": hinge}]},
    }


def _column(name: str) -> dict[str, Any]:
    return {
        "type": "column",
        "name": name,
        "concrete": "concrete",
        "bars": [_steel("column-bars")],
        "links": _steel("column-links"),
        "loads": {"crosshead": {"name": "Crosshead"}},
    }


_CROSSHEAD = {
    "type": "crosshead",
    "name": "Crosshead",
    "section": "crosshead",
    "bearings": [{"reactions": [{"support": 2, "members": [number]}]} for number in (1, 2)],
}
_CROSSHEAD_SECTION = {
    "member": "beam",
    "shape": {"type": "rectangle"},
    "concrete": "concrete",
    "bars": [_steel("crosshead-top"), _steel("crosshead-bottom")],
    "links": _steel("crosshead-links"),
}


@dataclass(frozen=True)
class Start:
    title: str
    summary: str
    section: str
    contents: dict[str, Any]
    bars_by: str
    whole_deck: bool = False
    #: Of a frame: its form, and the parts that go with it.
    frame: dict[str, Any] | None = None
    #: A slab that is given by its outline.
    plate: bool = False
    footbridge: bool = False
    #: A second deck, which starts as the first does.
    second_deck: bool = False
    #: Keys of the deck in place of the usual, and the elements with any sections of their own.
    deck: dict[str, Any] = field(default_factory=dict)
    elements: tuple[dict[str, Any], ...] = ()
    other_sections: dict[str, Any] = field(default_factory=dict)

    def data(self) -> dict[str, Any]:
        section = {"concrete": "concrete", "bars": [{"name": "main", "steel": "steel"}], **self.contents}
        sections: dict[str, Any] = {self.section: section}
        deck: dict[str, Any] = {"analysis": "line_beam"}
        if self.whole_deck:
            bars = [{"name": name, "steel": "steel"} for name in ("slab-top", "slab-bottom")]
            sections["deck-slab"] = {**_SLAB, "concrete": "concrete", "bars": bars}
            deck = {
                "analysis": "grillage",
                "form": "beam_and_slab",
                "carriageways": [{}],
                "transverse": {"section": "deck-slab"},
            }
        layout = {
            "regions": [{"section": self.section}],
            "permanent_loads": [{"type": "self_weight"}, {"type": "surfacing"}],
        }
        if self.frame:
            names = dict.fromkeys(
                each["section"]
                for each in self.frame.values()
                if isinstance(each, dict) and "section" in each
            )
            layers = {
                name: [{"name": f"{name}-{face}", "steel": "steel"} for face in ("outer", "inner")]
                for name in names
            }
            sections = {name: section | {"bars": layers[name]} for name in names}
            deck = {"analysis": "frame", **self.frame, "carriageways": [{}]}
            layout = {"permanent_loads": [{"type": "self_weight"}]}
        materials, prestress = {"concrete": {"type": "concrete"}, "steel": {"type": "reinforcement"}}, {}
        if "tendons" in section:
            materials["strand"] = {"type": "prestressing"}
            prestress = {"runs": [{"tendons": "strands", "stressing": {}}]}
        deck = {**deck, "spans_m": [None], **layout, **self.deck}
        if self.plate:
            sections = {
                name: section
                | {"bars": [{"name": f"{name}-{face}", "steel": "steel"} for face in ("top", "bottom")]}
                for name in (self.section, "distribution")
            }
            deck = {
                "analysis": "plate",
                "line_supports": [{}, {}],
                "zones": [{"reinforcement": [{"section": name} for name in sections]}],
                "carriageways": [{}],
                "permanent_loads": layout["permanent_loads"],
            }
        return {
            "traffic": {"footbridge": {}} if self.footbridge else {},
            "materials": materials,
            "prestress": prestress,
            "sections": sections | self.other_sections,
            "elements": list(self.elements),
            "deck": deck,
            "other_decks": [{"name": "Approach", "deck": deck}] if self.second_deck else [],
        }

    def finish(self, root: Slot, year: int | None = None, *, drawn: bool = True) -> None:
        """Choose the ways in which things are given: as a drawing has them, or as an analysis does."""
        for material in (each["value"] for each in root["materials"].children()):
            key = material.layout.ways[0].keys[0]
            old = drawn and year and key in clauses.BY_AGE and year < clauses.BY_AGE[key][1]
            material.value[WAY] = BY_AGE if old else key
        for number, section in enumerate(root["sections"].children()):
            for layer in section["value"]["bars"].children():
                slab = number and section["name"].value not in self.other_sections
                layer.value[WAY] = "spacing_mm" if slab else self.bars_by
        if drawn:
            self._as_drawn(root)

    def _as_drawn(self, root: Slot) -> None:
        for slot in [*root.walk()]:
            model = slot.part.model if isinstance(slot.value, dict) else ""
            if model == "BarLayer":
                top = slot.value["name"].endswith(("top", "outer"))
                slot.value |= {WAY: "call_up", OTHER_WAY: "cover_mm", "face": "top" if top else "bottom"}
            elif model == "Links":
                slot.value[WAY] = "call_up"
            elif model in ("PermanentLoad", "DeckLoad"):
                slot.value[WAY] = "depth_mm"
            elif model in ("LineBeam", "Grillage", "Frame") and slot.value.get("form") != "arch":
                # Beams sit on bearings, whose centres a drawing gives.
                if self.contents["member"] == "slab":
                    slot.value |= {WAY: "clear_spans_m", "clear_spans_m": [*slot.value["spans_m"]]}
                slot.value |= {OTHER_WAY: "carriageway_width_m"} if model == "LineBeam" else {}
                if model != "Frame" and self.contents.get("bars") != []:
                    slot.value["detailing"] = [loaded(slot["detailing"].node.item, {"bars": "main"})]
                    slot.value["detailing"][0][WAY] = "past_face_mm"


STARTS = {
    PLAIN: Start(
        "Plain slab",
        "One solid span on abutments, on a single screen.",
        "strip",
        _SLAB | {"shape": {"type": "rectangle", "width_mm": 1_000}},
        "spacing_mm",
        deck={"permanent_loads": [{"type": "self_weight"}], "cover": {}},
    ),
    "slab": Start(
        "Slab strip",
        "Any other slab: continuous, voided, or with several layers of bars.",
        "strip",
        _SLAB,
        "spacing_mm",
    ),
    "beam": Start(
        "Beam",
        "One tee beam of a deck, with a number of bars and links.",
        "beam",
        _BEAM,
        "count",
    ),
    "prestressed": Start(
        "Prestressed member",
        "One I section with tendons, whose losses are calculated.",
        "unit",
        _BEAM | {"shape": {"type": "i"}, "bars": [], "tendons": [{"name": "strands", "steel": "strand"}]},
        "count",
    ),
    "grillage": Start(
        "Whole deck",
        "A grillage of the full width, with the lanes placed across it.",
        "beam",
        _BEAM | {"bars": [_steel("main"), _steel("top")]},
        "count",
        whole_deck=True,
    ),
    "plate": Start(
        "Skew plate",
        "A solid deck of any plan, rated elastically or by plastic analysis.",
        "main",
        _SLAB,
        "spacing_mm",
        plate=True,
    ),
    "spans": Start(
        "Simply supported spans",
        "One member of several spans, with a joint over each pier.",
        "beam",
        _BEAM,
        "count",
        deck={"spans_m": [None] * 3, "joints_at_supports": [2, 3]},
    ),
    "suspended": Start(
        "Suspended span",
        "One member of three spans, with two hinges and a half joint at each.",
        "beam",
        _BEAM | {"bars": [_steel("main"), _steel("top")]},
        "count",
        deck={"spans_m": [None] * 3, "hinges_m": [None] * 2},
        elements=(_half_joint(1), _half_joint(2)),
    ),
    "crosshead": Start(
        "Deck on a crosshead",
        "A grillage of two spans, whose pier is a crosshead on columns. Add a bearing for each beam.",
        "beam",
        _BEAM | {"bars": [_steel("main"), _steel("top")]},
        "count",
        whole_deck=True,
        deck={"spans_m": [None] * 2},
        elements=(_CROSSHEAD, _column("Near column"), _column("Far column")),
        other_sections={"crosshead": _CROSSHEAD_SECTION},
    ),
    "decks": Start(
        "Several decks",
        "Decks of any kinds in one bridge, of which the least governs.",
        "beam",
        _BEAM,
        "count",
        second_deck=True,
    ),
    "footbridge": Start(
        "Footbridge",
        "One member that carries a crowd, and any service vehicle.",
        "beam",
        _BEAM,
        "count",
        footbridge=True,
    ),
    "box": Start(
        "Box culvert",
        "A strip of a closed box of one or more cells, under cover.",
        "slab",
        _SLAB,
        "spacing_mm",
        frame={
            "form": "box",
            **_ROOF_AND_WALLS,
            "base": {"section": "slab"},
            "ground": {"type": "linear_pressure"},
        },
    ),
    "portal": Start(
        "Portal",
        "A strip of a deck that is cast with its walls.",
        "slab",
        _SLAB,
        "spacing_mm",
        frame={"form": "portal", **_ROOF_AND_WALLS, "feet": {}},
    ),
    "arch": Start(
        "Arch",
        "A strip of a reinforced barrel, under fill.",
        "ring",
        _SLAB,
        "spacing_mm",
        frame={"form": "arch", "arch": {"section": "ring"}, "feet": {}},
    ),
}
