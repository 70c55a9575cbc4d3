"""Evidence on a structure whose load effects are imported."""

import datetime

import pytest
from django.urls import reverse

from assessment.evidence import defects
from assessment.ratings.freezing import freeze
from assessment.register.services import save_model
from engine.bridge import bridge_from_data
from engine.errors import InputError
from tests.assessment.evidence.support import WEAK, add_cores, adopt
from tests.support.frames import add_frame

LOSS = {
    "type": "local_corrosion",
    "recorded_on": datetime.date(2020, 1, 1),
    "bars": "inner",
    "from_m": 3,
    "to_m": 5,
    "members": [1],
    "section_loss_pct": 50,
}


@pytest.fixture
def frame(world):
    return add_frame(world)


def remodel(world, frame, change):
    data = frame.current_revision.data
    change(data)
    save_model(world.assessor, frame, bridge_from_data(data), based_on=1, year_from="register")


def test_a_defect_lowers_the_rating_and_shows_on_the_pages(world, frame, login):
    sound = world.rate(frame)
    record = defects.record_defect(world.assessor, frame, LOSS)
    corroded = world.rate(frame)
    assert [each.members for each in corroded.bridge.deterioration] == [(1,)]
    assert corroded.factors["normal_traffic"] < sound.factors["normal_traffic"]
    client = login(world.assessor)
    for url in (reverse("evidence:index", args=[frame.pk]), record.get_absolute_url()):
        assert "D1" in client.get(url).text
    form = client.get(reverse("evidence:new_defect", args=[frame.pk, "local_corrosion"])).text
    assert "2 is West wall" in form
    assert "There is no deck" not in form


@pytest.mark.parametrize(
    ("change", "words"),
    [({"members": [4]}, "from 1 to 3"), ({"members": [2], "from_m": 4.5}, "beyond the end")],
)
def test_a_defect_that_lies_on_no_member_is_refused(world, frame, change, words):
    with pytest.raises(InputError, match=words):
        defects.record_defect(world.assessor, frame, LOSS | change)


def test_a_defect_whose_bars_have_gone_stops_the_rating(world, frame):
    defects.record_defect(world.assessor, frame, LOSS)
    remodel(
        world, frame, lambda data: data["sections"]["strip"]["bars"][1].update(name="soffit", spacing_mm=300)
    )
    with pytest.raises(InputError, match=r"D1.*cannot be placed"):
        freeze(frame)


def test_a_defect_does_not_follow_its_number_to_another_member(world, frame):
    record = defects.record_defect(world.assessor, frame, LOSS)
    remodel(world, frame, lambda data: data["deck"]["members"].reverse())
    with pytest.raises(InputError, match="was Deck in revision 1 of the model and is now East wall"):
        freeze(frame)
    defects.correct_defect(world.assessor, record, LOSS | {"members": [3]}, version=record.version)
    assert freeze(frame).bridge.deterioration[0].members == (3,)


def test_weak_cores_stop_the_rating_until_they_are_adopted(world, frame):
    cores = add_cores(world.assessor, frame, WEAK)
    with pytest.raises(InputError, match=r"30\.0 MPa for concrete"):
        freeze(frame)
    adopt(world.assessor, cores, material="concrete")
    used = {each.name: each.strength_mpa for each in world.rate(frame).outcome.materials}
    assert used["concrete"] < max(WEAK)
