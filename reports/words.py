"""The bridge file's entries in an engineer's words."""

from engine.bridge.sections import BarLayer, BentUpBars, Links
from reports.figures import exact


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
    return f"{exact(bars.count)} of Ø{exact(bars.diameter_mm)} at {exact(bars.spacing_mm)}, {exact(bars.angle_deg)}°"
