"""Alternatives that measure, rework or repair the bridge, or assess it by another method."""

from collections.abc import Callable
from typing import Any, TypeVar

from pydantic import BaseModel

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.deterioration import TendonDefect
from engine.bridge.frame import Frame
from engine.bridge.grillage import Band, Grillage
from engine.bridge.imported import Imported
from engine.bridge.model import analysis_of
from engine.bridge.plate import Plate
from engine.rating.trials import Defect, defects_on, with_defects
from engine.studies.changes import Unavailable, changed
from engine.studies.inputs import StudyInputs

_LOAD_UNITS = ("_kn", "_knm", "_kn_m", "_kn_m2")


def _throughout(value: Any, change: Callable[[BaseModel], BaseModel]) -> Any:
    """With a change made to every part within, however deep, so that it misses no kind of deck or element."""
    if isinstance(value, dict):
        return {key: _throughout(each, change) for key, each in value.items()}
    if isinstance(value, tuple):
        return tuple(_throughout(each, change) for each in value)
    if not isinstance(value, BaseModel):
        return value
    return change(changed(value, **{key: _throughout(each, change) for key, each in value}))


def measured_depths(bridge: Bridge) -> tuple[Bridge, str]:
    found = _throughout(
        bridge, lambda e: changed(e, depth_measured=True) if "depth_measured" in vars(e) else e
    )
    if found == bridge:
        raise Unavailable("Every depth has been measured already.")
    return found, (
        "Bars and tendons are measured, and found at the depths in the model. This lowers the partial factor "
        "only of steel with a worst credible strength (Table 2.13a)."
    )


def better_surface(bridge: Bridge) -> tuple[Bridge, str]:
    if bridge.traffic.footbridge:
        raise Unavailable("A footbridge's loading does not depend on its surface.")
    if bridge.traffic.surface == "good":
        raise Unavailable("The surface is good already.")
    if not (isinstance(bridge.deck, LineBeam | Grillage | Plate | Frame) or bridge.other_decks):
        raise Unavailable(
            "The effects that were given hold their own impact. It needs a new analysis of them."
        )
    found = changed(bridge, traffic=changed(bridge.traffic, surface="good"))
    return found, "The surface is made good and kept so, with no more weight, which lowers the impact."


def thinner_surfacing(inputs: StudyInputs, bridge: Bridge) -> tuple[Bridge, str]:
    deck = bridge.deck
    kinds = (
        []
        if deck is None
        else [e.kind for e in deck.load_cases]
        if isinstance(deck, Imported)
        else [e.type for e in deck.permanent_loads]
    )
    covered = getattr(getattr(deck, "cover", None), "surfacing_mm", 0)
    if deck is None or not (covered or "surfacing" in kinds):
        raise Unavailable("The deck has no load of surfacing.")
    now, then = inputs.surfacing_now_mm or covered or getattr(deck, "surfacing_mm", 0), inputs.surfacing_mm
    if not (now and then):
        raise Unavailable(f"It needs the depth of the new surfacing{'' if now else ', and the depth now'}.")
    if then >= now:
        raise Unavailable(f"{then:g} mm is no thinner than the {now:g} mm that is there.")

    cases = {e.name for e in deck.load_cases if e.kind == "surfacing"} if isinstance(deck, Imported) else ()

    def thinned(part: BaseModel) -> BaseModel:
        values = vars(part)
        if depth := values.get("surfacing_mm"):
            # A greater depth holds fill too, which stays.
            return changed(part, surfacing_mm=depth - (now - then) * min(depth / now, 1))
        if "surfacing" in (values.get("type"), values.get("kind")) or values.get("case") in cases:
            loads = {
                key: value
                for key, value in values.items()
                if key.endswith((*_LOAD_UNITS, "depth_mm")) and value
            }
            return changed(part, **{key: value * then / now for key, value in loads.items()})
        return part

    return _throughout(bridge, thinned), (
        f"Surfacing goes from {now:g} mm to {then:g} mm. Each load of it falls in proportion, on the deck and "
        "on the elements, and it spreads wheels less."
    )


Wide = TypeVar("Wide", Grillage, Plate, Frame)


def _narrowed(deck: Wide, width: float | None) -> tuple[Wide, str]:
    if width is None:
        raise Unavailable("It needs the width of carriageway that would be left between barriers.")
    if all(each.to_m - each.from_m <= width + 1e-9 for each in deck.carriageways):
        raise Unavailable(f"The carriageway is no wider than {width:g} m already.")
    spare = [(each, max(each.to_m - each.from_m - width, 0) / 2) for each in deck.carriageways]
    bands = tuple(Band(from_m=each.from_m + cut, to_m=each.to_m - cut) for each, cut in spare)
    kept = all(cut > 0 for _, cut in spare)
    footways = tuple(changed(each, protected=each.protected or kept) for each in deck.footways)
    return changed(deck, carriageways=bands, footways=footways), (
        f"Barriers keep all vehicles to the middle {width:g} m of each carriageway, and nobody uses the strips "
        "that they close. The barriers' weight is not added."
    )


def fewer_lanes(inputs: StudyInputs, bridge: Bridge) -> tuple[Bridge, str]:
    deck = bridge.deck
    if bridge.traffic.footbridge:
        raise Unavailable("A footbridge has no lanes. To try a narrower walkway, change the model.")
    if isinstance(deck, Grillage):
        narrowed, words = _narrowed(deck, inputs.carriageway_width_m)
        return changed(bridge, deck=narrowed), words
    if isinstance(deck, Plate):
        plate, words = _narrowed(deck, inputs.carriageway_width_m)
        return changed(bridge, deck=plate), words
    if isinstance(deck, Frame):
        frame, words = _narrowed(changed(deck, headwalls_m=deck.width()), inputs.carriageway_width_m)
        return changed(bridge, deck=frame), words
    if not isinstance(deck, LineBeam):
        raise Unavailable(
            "The effects that were given hold their own lanes. It needs a new analysis of them."
        )
    if deck.carriageway_width_m:
        width = inputs.carriageway_width_m
        if not width or width >= deck.carriageway_width_m:
            raise Unavailable(
                "It needs the narrower width of carriageway that would be left between barriers."
            )
        words = (
            f"The lane share is derived from a carriageway of {width:g} m. No weight of barriers is added."
        )
        return changed(bridge, deck=changed(deck, carriageway_width_m=width)), words
    share = inputs.lane_share or 1
    if share >= deck.lane_share:
        raise Unavailable(
            f"The member carries {deck.lane_share:g} of one lane. It needs the smaller share that it would "
            "carry with fewer lanes, or a grillage."
        )
    one = "" if inputs.lane_share else "The bridge is kept to one lane. "
    words = f"{one}The lane share goes from {deck.lane_share:g} to {share:g}. No weight of barriers is added."
    words += " The traffic in the elements' reactions falls alike." if bridge.elements else ""
    return changed(bridge, deck=changed(deck, lane_share=share)), words


def truss(bridge: Bridge) -> tuple[Bridge, str]:
    if bridge.deck is None or not any(each.links for each in bridge.sections.values()):
        raise Unavailable("The deck has no links, so there is no truss.")
    if analysis_of(bridge.deck) in ("frame", "plate"):
        raise Unavailable("The shear in a frame or a plate is checked by the additive rules alone.")
    if bridge.deck.shear_method == "variable_angle_truss":
        raise Unavailable("The rating uses it already.")
    found = changed(bridge, deck=changed(bridge.deck, shear_method="variable_angle_truss"))
    return (
        found,
        "The deck's shear is checked by the variable angle truss (5.10) wherever it has effective links.",
    )


def repair(defect: Defect, bridge: Bridge) -> tuple[Bridge, str]:
    records = list(defects_on(bridge, defect.element))
    records.remove(defect.record)
    words = "The defect is taken out of the model, so the repair must restore the whole strength and bond."
    if isinstance(defect.record, TendonDefect):
        words += " It must restore the tendons' prestress too, which patching or grouting alone may not."
    return with_defects(bridge, defect.element, records), words
