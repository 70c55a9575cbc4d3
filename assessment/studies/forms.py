from typing import Any

from django import forms

from assessment.evidence.deck import materials_in_use
from assessment.studies.nested import NestedForm
from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.bridge.units import named_decks
from engine.studies.inputs import ExpectedStrength, StudyInputs, TransverseBars, WholeDeck

EXPECTED = "Say what strength you expect tests to show"
WHOLE_DECK = "Try an analysis of the whole deck, from its width and transverse bars"


class ApplyForm(forms.Form):
    def __init__(self, data: Any, works: str) -> None:
        """`works` is what must be true on site, if anything."""
        super().__init__(data)
        if works:
            self.fields["confirmed"] = forms.BooleanField(label=works)
            self.fields["done_on_site"] = forms.CharField(
                label="When was it done, and where is that recorded?",
                max_length=400,
                widget=forms.Textarea({"rows": 2}),
                help_text="It is kept as the revision's note.",
            )


def study_form(data: Any, last: dict[str, Any], bridge: Bridge) -> NestedForm:
    form, deck, decks = NestedForm(data, last), bridge.deck, named_decks(bridge)
    beams = [each for each in decks if isinstance(each.bridge.deck, LineBeam)]
    placed = any(isinstance(each.bridge.deck, LineBeam | Grillage | Plate | Frame) for each in decks)
    derived = [bool(getattr(each.bridge.deck, "carriageway_width_m", None)) for each in beams]
    lanes = (
        ["deck"] * bool(beams and bridge.other_decks)
        + ["lane_share"] * (not all(derived))
        + ["carriageway_width_m"] * placed
    )
    road = not bridge.traffic.footbridge
    if deck:
        form.add(
            "Surfacing", StudyInputs, ["surfacing_now_mm", "surfacing_mm"], question="Try thinner surfacing"
        )
    if deck and road and lanes:
        names = {"deck": [each.name for each in beams]}
        form.add("Lanes", StudyInputs, lanes, choices=names, question="Try fewer lanes")
    for name in bridge.materials if bridge.elements else materials_in_use(bridge):
        place = ("strengths",), {"material": name}
        form.add(f"Tests of {name}", ExpectedStrength, ["strength_mpa"], *place, question=EXPECTED)
    if road and any(not each.bridge.elements for each in beams):
        keys = [key for key in WholeDeck.model_fields if key != "transverse_bars"]
        sections = {"transverse_section": list(bridge.sections)}
        words = "Every member takes the line beam's sections, loads and defects."
        form.add(
            "The whole deck, for a grillage or a plate",
            WholeDeck,
            keys,
            ("whole_deck",),
            help=words,
            choices=sections,
            question=WHOLE_DECK,
        )
        steels = {"steel": [name for name, each in bridge.materials.items() if each.type == "reinforcement"]}
        path, words = (
            ("whole_deck", "transverse_bars"),
            "Depths are from the top of the slab to the bars' centres.",
        )
        form.add(
            "Its transverse bars",
            TransverseBars,
            TransverseBars.model_fields,
            path,
            help=words,
            choices=steels,
            question=WHOLE_DECK,
        )
    return form
