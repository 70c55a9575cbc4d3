"""An entry's drawings."""

from typing import Any

from markupsafe import Markup

from assessment.library.models import Entry
from assessment.register.model_views import drawings_of
from engine.bridge import bridge_from_data
from engine.bridge.sections import Section
from engine.bridge.shapes import Polygon
from reports.drawings import section_svg


def outline_svg(shape: Polygon, name: str = "") -> Markup:
    return section_svg(Section.model_construct(member="beam", shape=shape, concrete=""), name)


def drawings(entry: Entry) -> dict[str, Any]:
    """As `register/drawings.html` takes them."""
    if entry.kind == Entry.Kind.OUTLINE:
        return {"deck": [], "sections": [(entry.name, outline_svg(Polygon(**entry.data), entry.name))]}
    return drawings_of(bridge_from_data(entry.data))


def first_drawing(entry: Entry) -> Markup | None:
    found = drawings(entry)
    return next((svg for _, svg in (*found["deck"], *found["sections"])), None)
