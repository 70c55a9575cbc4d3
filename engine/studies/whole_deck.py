"""Build a grillage from a line beam and the user's description of the rest of the deck."""

import math
from typing import Any

from engine.bridge import Bridge, bridge_data, bridge_from_data
from engine.bridge.deck import LineBeam, PermanentLoad, section_names
from engine.bridge.files import plain_data
from engine.bridge.sections import Section
from engine.bridge.shapes import Rectangle, Tee, VoidedSlab
from engine.studies.changes import Unavailable
from engine.studies.inputs import WholeDeck

Data = dict[str, Any]
NEEDS = (
    "It needs the deck's width and skew, its kerbs, the load at its edges, the number of beams and the "
    "transverse bars."
)
_SHARED = {
    *("spans_m", "hinges_m", "regions", "end_supports", "right_support", "internal_supports", "detailing"),
    *("cover", "movements", "joints_at_supports", "joint_supports", "first_span"),
}
_METHODS = {"moment_method", "shear_method", "condition_factor", "redistribute"}
#: A slab's strips are no wider than this, in m.
_STRIP_M = 1.0


def _refuse(bridge: Bridge, deck: LineBeam) -> None:
    if bridge.traffic.footbridge:
        raise Unavailable(
            "This study lays out a road. A footbridge needs a model of its own, with the grillage."
        )
    if deck.cantilevers_m.left or deck.cantilevers_m.right:
        raise Unavailable("A grillage ends at its end supports, and this deck cantilevers beyond them.")
    if bridge.elements:
        raise Unavailable(
            "The elements are described against the line beam. It needs a model with the grillage, in which "
            "each says which bearings it carries."
        )


def _layout(sections: list[Section], given: WholeDeck, breadth: float) -> Data:
    if all(isinstance(each.shape, VoidedSlab) for each in sections) or all(
        each.member == "slab" and isinstance(each.shape, Rectangle) for each in sections
    ):
        form = "solid_slab" if isinstance(sections[0].shape, Rectangle) else "voided_slab"
        return {"form": form, "members": given.members or math.ceil(given.width_m / _STRIP_M)}
    if any(each.member == "slab" or each.infill for each in sections):
        raise Unavailable(
            "It is neither one kind of slab throughout nor beams, so it needs a model of its own."
        )
    if not given.members:
        raise Unavailable("It needs the number of beams.")
    edge = (given.width_m - (given.members - 1) * breadth) / 2
    if edge < breadth / 2 - 1e-6:
        raise Unavailable(f"{given.members} beams, each {breadth:g} m wide, do not fit {given.width_m:g} m.")
    cantilevers = {"near_m": round(edge, 6), "far_m": round(edge, 6)}
    return {"form": "beam_and_slab", "members": given.members, "edge_cantilevers": cantilevers}


def _transverse(sections: list[Section], given: WholeDeck) -> Data:
    bars = given.transverse_bars
    assert bars
    shapes = [each.shape for each in sections]
    depths = {each.flange_depth_mm if isinstance(each, Tee) else each.overall_depth() for each in shapes}
    slab = all(isinstance(e.shape, Tee if e.member == "beam" else Rectangle) for e in sections)
    concretes = {each.in_situ.concrete if each.in_situ else each.concrete for each in sections}
    if not slab or len(depths) > 1 or len(concretes) > 1:
        raise Unavailable(
            "Its slab cannot be told from its sections. It needs a transverse section in the model."
        )
    layer = bars.model_dump(include={"steel", "diameter_mm", "spacing_mm"})
    layers = {"bottom bars across": bars.bottom_depth_mm, "top bars across": bars.top_depth_mm}
    return {
        "member": "slab",
        "shape": {"type": "rectangle", "width_mm": 1_000, "depth_mm": depths.pop()},
        "concrete": concretes.pop(),
        "bars": [layer | {"name": name, "depth_mm": depth} for name, depth in layers.items() if depth],
    }


def _loads(load: PermanentLoad, breadth: float, deck: LineBeam) -> Data:
    """Each is spread over the member's breadth, and repeated across the deck."""
    data = plain_data(load)
    if load.load_kn_m is not None:
        data["load_kn_m2"] = data.pop("load_kn_m") / breadth
    elif load.width_mm:
        data["depth_mm"] = max(data["depth_mm"] * data.pop("width_mm") / (1e3 * breadth), 5)
    elif load.load_kn is not None and load.at_m is not None:
        # A grillage has no line load across it, so this is a narrow band.
        start, end = max(load.at_m - 0.1, 0), min(load.at_m + 0.1, deck.length())
        del data["load_kn"], data["at_m"]
        data |= {"load_kn_m2": load.load_kn / breadth / (end - start), "from_m": start, "to_m": end}
    return data


def grillage(given: WholeDeck | None, bridge: Bridge) -> tuple[Bridge, str]:
    deck = bridge.deck
    if not isinstance(deck, LineBeam):
        raise Unavailable("The rating does not come from a line beam.")
    _refuse(bridge, deck)
    if given is None:
        raise Unavailable(NEEDS)
    sections = [bridge.sections[each] for each in section_names(deck.regions)]
    breadths = {round(each.shape.overall_width() / 1e3, 6) for each in sections}
    if len(breadths) > 1:
        raise Unavailable("The sections differ in breadth, so the member's share of the deck is not known.")
    breadth, data = breadths.pop(), bridge_data(bridge)
    if (deck.beam_spacing_m or 0) > 1.05 * breadth:
        raise Unavailable(
            "The section is narrower than the spacing of the beams, so it does not show their slab."
        )
    layout, across = _layout(sections, given, breadth), given.transverse_section
    haunched = any(each.to_section for each in deck.regions)
    if haunched and layout["form"] == "voided_slab":
        raise Unavailable("A voided slab cannot be haunched on a grillage.")
    if across is None:
        if haunched and layout["form"] == "solid_slab":
            # The transverse bars are given where the slab is shallowest, and the grillage deepens it.
            sections = [min(sections, key=lambda each: each.shape.overall_depth())]
        across = "across" + ("'" * max(map(len, bridge.sections)) if "across" in bridge.sections else "")
        data["sections"][across] = _transverse(sections, given)
    near, far = given.carriageway_from_m, given.carriageway_to_m
    sides = [(start, end) for start, end in ((0, near), (far, given.width_m)) if end > start]
    edge = {"type": "superimposed", "name": "Edge", "load_kn_m": given.edge_load_kn_m}
    data["deck"] = {
        **{key: value for key, value in data["deck"].items() if key in _SHARED | _METHODS},
        **layout,
        **given.model_dump(include={"width_m", "skew_deg", "torsionless"}),
        "analysis": "grillage",
        "carriageways": [{"from_m": near, "to_m": far}],
        "footways": [{"from_m": start, "to_m": end, "kind": given.sides} for start, end in sides],
        "transverse": {"section": across},
        "permanent_loads": [
            *(_loads(each, breadth, deck) for each in deck.permanent_loads),
            *(edge | {"across_m": at} for at in (0, given.width_m) if given.edge_load_kn_m),
        ],
    }
    return bridge_from_data(data), (
        f"A grillage {given.width_m:g} m wide, of {layout['members']} members that all have the line beam's "
        f"sections, loads and defects. It has rigid bearings, no diaphragms, an unprotected {given.sides} beyond "
        "each kerb, and transverse bars parallel to the supports."
    )
