"""Make a change that is written for one deck to every deck of a bridge."""

from collections.abc import Callable

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.units import named_decks
from engine.studies.changes import Unavailable, changed
from engine.studies.inputs import StudyInputs


def on_each_deck(
    change: Callable[[StudyInputs, Bridge], tuple[Bridge, str]], inputs: StudyInputs, bridge: Bridge
) -> tuple[Bridge, str]:
    """A deck that cannot take it is left as it is, and the words say why. An element changes with its own deck."""
    if not bridge.other_decks:
        return change(inputs, bridge)
    beams = (each.name for each in named_decks(bridge) if isinstance(each.bridge.deck, LineBeam))
    described = inputs.deck or next(beams, "")
    decks, elements, sections, words, made = [], list(bridge.elements), bridge.sections, [], False
    for unit in named_decks(bridge):
        meant = unit.name == described
        try:
            own, said = change(
                inputs if meant else changed(inputs, lane_share=None, whole_deck=None), unit.bridge
            )
            made = True
        except Unavailable as reason:
            own, said = unit.bridge, f"Not changed. {reason}"
        decks.append(own.deck)
        sections = own.sections | sections
        words.append(f"{unit.name}: {said}")
        for index, element in enumerate(own.elements):
            elements[int(unit.filed(("elements", index))[1])] = element
    if not made:
        raise Unavailable(" ".join(words))
    others = tuple(changed(each, deck=deck) for each, deck in zip(bridge.other_decks, decks[1:], strict=True))
    found = changed(bridge, deck=decks[0], other_decks=others, sections=sections, elements=tuple(elements))
    return found, " ".join(words)
