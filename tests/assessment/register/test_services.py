import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from assessment.core.errors import StaleEdit
from assessment.register import services
from assessment.register.grants import grant_access
from engine.errors import InputError
from tests.support.threads import at_once
from tests.support.world import bridge


def shallower(depth):
    return bridge("mill-lane", ("depth_mm: 440", f"depth_mm: {depth}"))


def test_revisions_are_numbered_and_an_unchanged_model_makes_none(world, structure):
    assert services.save_model(world.assessor, structure, bridge(), based_on=1).number == 1
    second = services.save_model(world.assessor, structure, shallower(430), based_on=1, note="Cover survey")
    assert (second.number, second.author, second.note) == (2, world.assessor, "Cover survey")
    assert structure.current_revision == second
    assert structure.revisions.get(number=1).bridge == bridge()


@pytest.mark.django_db(transaction=True)
def test_of_edits_at_once_exactly_one_wins(world, structure):
    def edit(index):
        return services.update_structure(world.assessor, structure, version=1, road=f"A{index}")

    def remodel(index):
        return services.save_model(world.assessor, structure, shallower(400 + index), based_on=1)

    for action in (edit, remodel):
        outcomes = at_once(4, action)
        assert [type(each) for each in outcomes if isinstance(each, Exception)] == [StaleEdit] * 3
    structure.refresh_from_db()
    assert (structure.version, structure.revisions.count()) == (2, 2)


def test_the_register_supplies_the_reference_name_and_year(world, structure):
    structure = services.update_structure(
        world.assessor, structure, version=1, name="Renamed", year_built=None
    )
    current = services.current_bridge(structure)
    assert (current.reference, current.name, current.year_built) == ("DEMO-001", "Renamed", None)


@pytest.mark.parametrize("year", [1975, None])
def test_a_year_that_disagrees_is_never_chosen_silently(world, year):
    structure = world.add_structure(year_built=year)
    with pytest.raises(InputError, match="the file gives 1958"):
        services.save_model(world.assessor, structure, bridge(), based_on=0)
    assert not structure.revisions.exists()


@pytest.mark.parametrize(("year_from", "year"), [("register", 1975), ("file", 1958)])
def test_the_author_says_which_year_is_right(world, year_from, year):
    structure = world.add_structure(year_built=1975)
    revision = services.save_model(world.assessor, structure, bridge(), based_on=0, year_from=year_from)
    assert revision.bridge.year_built == structure.year_built == year


def test_a_model_that_the_engine_would_refuse_is_not_saved(world, structure, monkeypatch):
    def refuse(bridge):
        raise InputError("outside the clause's scope")

    monkeypatch.setattr("engine.rating.validate", refuse)
    with pytest.raises(InputError):
        services.save_model(
            world.assessor, structure, bridge("mill-lane", ("1958", "1959")), based_on=1, year_from="file"
        )
    structure.refresh_from_db()
    assert (structure.year_built, structure.revisions.count()) == (1958, 1)


def test_two_owners_can_use_one_reference(world):
    world.add_structure("B1")
    assert services.create_structure(world.outsider, world.other_owner, reference="B1", name="Theirs").pk


def test_an_owner_shares_only_its_own_structures_and_never_its_administration(world, structure):
    with pytest.raises(ValidationError, match="owns"):
        grant_access(world.outsider, world.other_owner, world.consultant, ["assessor"], [structure])
    with pytest.raises(ValidationError, match="administrator"):
        grant_access(world.administrator, world.owner, world.consultant, ["administrator"], [structure])
    with pytest.raises(PermissionDenied):
        grant_access(world.assessor, world.owner, world.consultant, ["assessor"], [structure])


def test_a_year_that_the_model_cannot_take_is_refused(world, structure):
    with pytest.raises(InputError, match="year_built"):
        services.update_structure(world.assessor, structure, version=1, year_built=1758)
    structure.refresh_from_db()
    assert structure.year_built == 1958
