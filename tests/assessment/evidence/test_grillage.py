"""Evidence on the deck of fixtures/bridges/beam-and-slab.yaml, whose slab alone has 16 mm bars."""

from pathlib import Path

import pytest

from assessment.ratings.freezing import freeze
from assessment.register.services import create_from_bridge
from engine.bridge import read_bridge
from tests.assessment.evidence.support import PLACE, add_steel, refusal


@pytest.fixture
def grillage(world):
    text = (Path(__file__).parents[3] / "fixtures" / "bridges" / "beam-and-slab.yaml").read_text()
    return create_from_bridge(world.assessor, world.owner, read_bridge(text), is_invented=True)


def test_a_defect_names_its_beams(world, grillage, login):
    url, client = f"/structures/{grillage.pk}/defects/new/local_corrosion/", login(world.assessor)
    data = PLACE | {
        "version": 1,
        "label": "D1",
        "recorded_on": "2020-05-01",
        "bars": "bottom",
        "section_loss_pct": 9,
    }
    assert client.post(url, data | {"members": "1, 12"}).context["form"].errors
    assert "1, 2" in client.post(url, data | {"members": "1, 2"}, follow=True).text
    assert freeze(grillage).bridge.deterioration[0].members == (1, 2)


def test_weak_bars_in_the_transverse_slab_stop_the_rating(world, grillage):
    add_steel(world.assessor, grillage, diameter_mm=16)
    assert "410.0 MPa for high-yield" in refusal(grillage)
