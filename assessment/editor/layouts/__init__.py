"""How each part of the bridge file is laid out, by its class name in engine.bridge."""

from assessment.editor.layouts import beams, decks, details, elements, opinions
from assessment.editor.layouts.base import BY_AGE, OTHER_WAY, WAY, Layout, Way

__all__ = ["BY_AGE", "LAYOUTS", "OTHER_WAY", "WAY", "Layout", "Way", "layout_of"]

LAYOUTS = decks.LAYOUTS | beams.LAYOUTS | opinions.LAYOUTS | elements.LAYOUTS | details.LAYOUTS


def layout_of(model: str) -> Layout:
    return LAYOUTS.get(model) or Layout()
