"""A notice because of which the rating may be too high comes first, wherever a rating is shown."""

import pytest
from django.urls import reverse

from assessment.cli.main import main
from assessment.register.services import create_from_bridge
from engine.bridge import bridge_data, bridge_from_data, dump_bridge
from tests.assessment.approval.conftest import quick_pdfs  # noqa: F401
from tests.assessment.approval.steps import Flow
from tests.support.world import bridge

HEADING = "rating may be too high</h3>"


def slipped():
    """No surfacing, which a rating notices; and a percentage as a fraction, which needs no rating."""
    data = bridge_data(bridge("mill-lane-corroded", ("section_loss_pct: 25", "section_loss_pct: 0.25")))
    loads = data["deck"]["permanent_loads"]
    loads[:] = [each for each in loads if each["type"] != "surfacing"]
    return bridge_from_data(data)


@pytest.fixture
def doubtful(world):
    return world.rate(create_from_bridge(world.assessor, world.owner, slipped()))


def test_the_pages_of_a_rating_and_its_structure(world, login, doubtful):
    client, titles = login(world.assessor), [each.title for each in doubtful.outcome.doubts]
    assert len(titles) == 2 and "No surfacing load" in titles
    page = client.get(doubtful.get_absolute_url()).text
    for title in titles:
        assert page.index(HEADING) < page.index(title) < page.index("Other warnings")
        assert page.count(title) == 1
    assert HEADING in client.get(doubtful.structure.get_absolute_url()).text


def test_the_editor_shows_each_once(world, login, doubtful):
    page = login(world.assessor).get(reverse("editor:edit", args=[doubtful.structure_id])).text
    live, rated = (each.title for each in doubtful.outcome.doubts)
    assert page.index("Check these") < page.index(live) < page.index(rated)
    assert (page.count(live), page.count(rated)) == (1, 1)


def test_the_approver_sees_them_before_the_conclusions(world, login, doubtful, quick_pdfs):  # noqa: F811
    assessment = Flow(world, doubtful.structure).to("checked")
    page = login(world.approver).get(assessment.get_absolute_url() + "approve/").text
    assert page.index(HEADING) < page.index("No surfacing load") < page.index("<h3>Conclusions")


def test_an_ordinary_rating_has_no_such_heading(world, login, rating):
    assert HEADING not in login(world.assessor).get(rating.get_absolute_url()).text


def test_the_command_prints_them_under_the_rating(tmp_path, capsys):
    (file := tmp_path / "slab.yaml").write_text(dump_bridge(slipped()))
    assert main(["rate", str(file)]) == 0
    printed = capsys.readouterr().out
    assert (
        printed.index("MAY BE TOO HIGH")
        < printed.index("No surfacing load")
        < printed.index("Capacity factor")
    )
