import pytest

from assessment.audit.services import verify
from assessment.demo import stock
from assessment.register import extensions
from assessment.register.models import Structure
from assessment.register.services import update_structure
from engine.errors import InputError


def test_loading_again_changes_nothing_and_keeps_a_visitors_edits(db, monkeypatch):
    loads = []
    monkeypatch.setattr(extensions, "demo_loaders", [extensions.DemoLoader("test", loads.append)])
    demo = stock.load()
    assert not {"mill-lane-cored", "mill-lane-corroded"} & demo.structures.keys()
    assert not Structure.objects.filter(is_invented=False).exists()
    assert demo.users["independent-checker"].check_password(stock.password())
    mill_lane = demo.structures["mill-lane"]
    assert mill_lane in Structure.objects.visible_to(demo.users["consultant-assessor"])
    update_structure(demo.users["assessor"], mill_lane, version=mill_lane.version, reference="MINE")
    before = verify()
    assert stock.load().structures["mill-lane"].reference == "MINE"
    assert (verify(), len(loads)) == (before, 1)


def test_the_demonstration_never_takes_over_a_real_account(world):
    with pytest.raises(InputError, match="a real account is named assessor"):
        stock.load()
    assert not Structure.objects.exists()
