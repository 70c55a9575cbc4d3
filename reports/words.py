"""The bridge file's entries in an engineer's words."""

import itertools

from engine.bridge import Bridge
from engine.bridge.sections import BarLayer, BentUpBars, Links
from engine.bridge.traffic import ServiceVehicle
from reports.figures import exact

LONGEST_TAG = 5


def spoken(key: str) -> str:
    """A key such as `worst_credible`, as the start of a sentence."""
    return key.replace("_", " ").capitalize()


def bars_words(layer: BarLayer) -> str:
    size = f"Ø{exact(layer.diameter_mm)}"
    if layer.spacing_mm:
        return f"{size} at {exact(layer.spacing_mm)}"
    if layer.count:
        return f"{exact(layer.count)} of {size}"
    return f"{exact(layer.area_mm2)} mm²" + (f" of {size}" if layer.diameter_mm else "")


def links_words(links: Links) -> str:
    angle = "" if links.angle_deg == 90 else f", {exact(links.angle_deg)}°"
    legs = f"{exact(links.legs)} leg{'' if links.legs == 1 else 's'}"
    return f"{legs} of Ø{exact(links.diameter_mm)} at {exact(links.spacing_mm)}{angle}"


def bent_up_words(bars: BentUpBars) -> str:
    size = f"{exact(bars.count)} of Ø{exact(bars.diameter_mm)}"
    return f"{size} at {exact(bars.spacing_mm)}, {exact(bars.angle_deg)}°"


def level_words(title: str) -> str:
    """A level's title, short enough for a table."""
    return title.partition(" (")[0].replace(", group", "")


def defect_tags(bridge: Bridge) -> list[str]:
    """A short, distinct tag for each defect: its own label if that will serve, or else D and a number."""
    labels = [each.label if len(each.label) <= LONGEST_TAG else "" for each in bridge.deterioration]
    labels = [each if labels.count(each) == 1 else "" for each in labels]
    taken = {each.label for each in bridge.deterioration}
    for i, label in enumerate(labels):
        if not label:
            labels[i] = next(f"D{n}" for n in itertools.count(i + 1) if f"D{n}" not in taken)
            taken.add(labels[i])
    return labels


def vehicle_words(vehicle: ServiceVehicle | None) -> str:
    if vehicle is None:
        return "None"
    axles, spacings = (", ".join(f"{e:g}" for e in each) for each in (vehicle.axles_kn, vehicle.spacings_m))
    wheels = f"wheels {vehicle.track_m:g} m apart, each on a square of {vehicle.contact_mm:g} mm"
    return f"{vehicle.name}: axles of {axles} kN, at {spacings} m; {wheels}"
