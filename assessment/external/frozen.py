"""Put a structure's external results into the bridge file that is rated."""

import copy
from typing import Any

from assessment.evidence.models import LIVE
from assessment.external.models import ExternalResult
from assessment.register.models import Structure
from engine.bridge.elements.external import MAY_REPLACE

Data = dict[str, Any]
SOURCE = "external"


def _is_external(element: Data) -> bool:
    return element.get("type") == "external"


def _without_result(element: Data) -> Data:
    return {key: element[key] for key in ("type", "name", "subject", "note") if key in element}


def contribute(structure: Structure, data: Data) -> tuple[Data, list[Data]]:
    """A record takes the place of the model's external element of its name.

    A feature whose result was withdrawn is listed as not assessed, even if the model has a copy of that result.
    """
    latest = {
        each.name: each for each in ExternalResult.objects.filter(LIVE, structure=structure).order_by("pk")
    }
    in_force = {name: each for name, each in latest.items() if each.state == "in_force"}
    held = {each.sha256 for each in in_force.values()}
    elements = []
    for element in copy.deepcopy(data.get("elements", [])):
        if _is_external(element) and element.get("result"):
            attachment = element["result"]["attachment"]
            attachment["held"] = attachment["sha256"] in held
        if not (_is_external(element) and element["name"] in latest):
            elements.append(element)
    for record in latest.values():
        if record.name in in_force:
            elements.append(copy.deepcopy(record.element))
        elif record.element["subject"] not in MAY_REPLACE:
            elements.append(_without_result(record.element))
    snapshot = [
        {"id": each.pk, "name": each.name, "file": each.attachment["name"]} for each in in_force.values()
    ]
    return (data | {"elements": elements} if elements or "elements" in data else data), snapshot
