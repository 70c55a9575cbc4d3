"""A structure's pages draw whichever kind of deck it has."""

import pytest

from tests.support.frames import add_frame


@pytest.mark.parametrize(("name", "views"), [("mill-lane", 1), ("skew-slab", 2), (None, 0)])
def test_an_elevation_a_plan_with_its_cross_section_or_sections_alone(world, login, name, views):
    structure = world.add_bridge(name) if name else add_frame(world)
    page = login(world.viewer).get(f"{structure.get_absolute_url()}model/")
    assert len(page.context["drawings"]["deck"]) == views
    assert page.content.count(b'<figure class="drawing"') == views + len(
        structure.current_revision.bridge.sections
    )
