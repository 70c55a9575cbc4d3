"""The recorded surveys that a forecast is given, and how they have changed since."""

from typing import Any

from assessment.core.differences import ABSENT, Difference
from assessment.evidence import defects, surveys
from assessment.evidence.models import Defect, Survey
from assessment.register.models import Structure
from engine.bridge import Bridge
from engine.bridge.files import plain_data, validated
from engine.forecast.inputs import Observations, folded
from engine.forecast.measures import measures_of

Data = dict[str, Any]
KINDS = (Survey.Kind.COVER, Survey.Kind.CARBONATION, Survey.Kind.CHLORIDE)


def _since_repair(history: list[Defect]) -> list[Defect]:
    start = max((number for number, each in enumerate(history, 1) if each.repaired_on), default=0)
    return history[start:]


def observe(structure: Structure, bridge: Bridge) -> Observations:
    known, histories = defects.histories_on(structure), []
    for defect in dict.fromkeys(each.defect for each in measures_of(bridge) if not each.defect.element):
        history = _since_repair(known.get(folded(defect.record.label), []))
        # A defect in the model's own file may share a label with one on record.
        if len(history) > 1 and history[-1].recorded_on == defect.record.recorded_on:
            histories.append({"defect": defect.key, "earlier": [each.entry() for each in history[:-1]]})
    found = [
        {key: value for key, value in surveys.values_of(each).items() if key != "note"} | {"kind": each.kind}
        for each in surveys.live_surveys(structure).filter(kind__in=KINDS)
    ]
    return validated(Observations, {"histories": histories, "surveys": found})


def _by_title(seen: Data) -> dict[str, list[Data]]:
    found: dict[str, list[Data]] = {}
    for each in seen.get("surveys", ()):
        title = f"{Survey.Kind(each['kind']).label}, {each['location']}, {each['surveyed_on']}"
        found.setdefault(title, []).append(each)
    for each in (record for history in seen.get("histories", ()) for record in history["earlier"]):
        found.setdefault(f"Earlier survey of {each['label']}, {each['recorded_on']}", []).append(each)
    return found


def differences(then: Data, now: Observations) -> list[Difference]:
    old, new = _by_title(then), _by_title(plain_data(now))
    return [
        Difference(
            title,
            "Used" if title in old else ABSENT,
            "No longer counts" if title not in new else "Changed" if title in old else "New",
        )
        for title in old | new
        if old.get(title) != new.get(title)
    ]
