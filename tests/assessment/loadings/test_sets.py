"""Expected figures are those of engine/loading/default.yaml, and the rules those of docs/reference/loading-sets.md."""

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone
from pydantic import Field

from assessment.accounts.models import Role
from assessment.audit.models import AuditEntry
from assessment.core.errors import Conflict, Immutable, StaleEdit
from assessment.loadings import services
from assessment.loadings.changes import changes
from assessment.loadings.sets import OwnedSet, confirmation_of, current_set
from assessment.ratings.changes import changes_since
from assessment.ratings.report import report_context
from assessment.register.services import loading_for
from engine.errors import InputError
from engine.loading import LoadingSet, default_loading, loading_data, loading_from_data, loading_hash

DOCUMENTS = "Invented documents"


def vehicle(data, name):
    return next(each for each in data["model_1"]["vehicles"] if each["name"] == name)


def confirm(user, owned):
    return services.confirm_set(user, owned, seen_hash=owned.hash, documents=DOCUMENTS)


def test_a_changed_figure_cannot_stay_seen_or_keep_its_source(save):
    with pytest.raises(InputError, match=r"vehicles\[15\]\.source: this figure was changed"):
        save(lambda data: vehicle(data, "FE1").update(axles_kn=[60, 100]))
    saved = save(lambda data: vehicle(data, "FE1").update(axles_kn=[60, 100], source="Test"))
    statuses = {each.name: each.status for each in saved.loading.model_1.vehicles}
    assert (statuses["FE1"], statuses["FE2"], statuses["A"]) == ("corrected", "seen", "recalled")


def test_an_owner_cannot_mark_a_figure_or_a_new_vehicle_as_seen(save):
    def change(data):
        data["factors"]["gamma_f3"].update(status="seen", source="Test")
        data["model_1"]["vehicles"].insert(0, vehicle(data, "FE2") | {"name": "FE3"})

    loading = save(change).loading
    assert loading.factors.gamma_f3.status == "corrected"
    assert [each.name for each in loading.model_1.vehicles if each.status == "corrected"] == ["FE3"]


def test_a_saved_set_never_changes_and_has_a_title_of_its_own(save):
    with pytest.raises(Immutable):
        save().version.save()
    with pytest.raises(InputError, match="already has this version"):
        save(lambda data: data.update(version="1"))
    with pytest.raises(InputError, match="name of its own"):
        save(lambda data: data.update(name=default_loading().name))


@pytest.mark.parametrize(
    ("change", "effect"),
    [
        (lambda d: d["factors"]["traffic"].update(value=1.4), "lighter"),
        (lambda d: d["factors"]["traffic"].update(value=1.6), "heavier"),
        (lambda d: d["concrete_density_kg_m3"].update(value=2300), "lighter"),
        (lambda d: d["factors"]["relieving"].update(value=0.9), "heavier"),
        (lambda d: d["model_1"]["convoy_gap_m"].update(value=2), "lighter"),
        (
            lambda d: d["model_1"].update(
                mixed_convoys={"value": True, "status": "corrected", "source": "Test"}
            ),
            "heavier",
        ),
        (lambda d: d["model_1"]["longest_loaded_length_m"].update(value=80), "may_be_lighter"),
        (lambda d: d["wheel_spread"]["concrete"].update(value=1.5), "may_be_lighter"),
        (lambda d: vehicle(d, "M").update(axles_kn=[64, 110]), "lighter"),
        (lambda d: vehicle(d, "M").update(axles_kn=[90, 100]), "may_be_lighter"),
        (lambda d: vehicle(d, "M").update(spacings_m=[4]), "lighter"),
        (lambda d: vehicle(d, "M").update(spacings_m=[2]), "may_be_lighter"),
        (lambda d: vehicle(d, "J").update(level="normal_traffic"), "lighter"),
        (lambda d: vehicle(d, "K").update(swap_axles=False), "lighter"),
        (lambda d: d["model_1"]["vehicles"].pop(0), "lighter"),
        (lambda d: d["model_1"]["vehicles"].insert(0, vehicle(d, "A") | {"name": "Z"}), "heavier"),
        (lambda d: vehicle(d, "M").update(source="Test"), "none"),
    ],
)
def test_a_change_says_which_way_it_moves_the_loading(change, effect):
    data = loading_data(default_loading())
    change(data)
    assert [each.effect for each in changes(default_loading(), loading_from_data(data))] == [effect]


def test_a_confirmation_holds_for_one_owner_and_one_set(world, save, built_in):
    made = services.confirm_current(world.approver, world.owner, DOCUMENTS)
    assert made == services.confirm_current(world.approver, world.owner, "Again")
    assert (made.hash, made.confirmed_by) == (loading_hash(default_loading()), world.approver)
    assert loading_for(world.owner).confirmed
    assert not loading_for(world.other_owner).confirmed
    copy = save()
    assert loading_for(world.owner).confirmed
    services.choose_set(world.asset_manager, copy, seen_hash=copy.hash)
    assert (loading_for(world.owner).set.name, loading_for(world.owner).confirmed) == ("Test loading", False)
    with pytest.raises(StaleEdit):
        services.confirm_set(world.approver, copy, seen_hash=built_in.hash, documents=DOCUMENTS)
    with pytest.raises(Conflict, match="already confirmed"):
        confirm(world.approver, built_in)


def test_a_release_that_changes_the_built_in_set_ends_its_confirmation(world, built_in, monkeypatch):
    shown = built_in.hash
    confirm(world.approver, built_in)
    data = loading_data(default_loading())
    data["factors"]["traffic"]["value"] = 1.4
    monkeypatch.setattr("assessment.loadings.sets.default_loading", lambda: loading_from_data(data))
    assert not loading_for(world.owner).confirmed
    with pytest.raises(StaleEdit):
        services.confirm_set(world.approver, OwnedSet(world.owner), seen_hash=shown, documents=DOCUMENTS)


def test_a_release_that_adds_a_default_figure_ends_a_confirmation(world, built_in):
    class Later(LoadingSet):
        new_factor: float = Field(0.5)

    confirm(world.approver, built_in)
    later = Later.model_validate(loading_data(default_loading()))
    assert loading_hash(later) == built_in.hash
    assert confirmation_of(world.owner, later) is None


def test_nobody_confirms_their_own_figures_even_through_a_copy(world, save):
    both = world.member("both", world.owner, Role.ASSESSOR, Role.APPROVER)
    first = save(user=both)
    second = save(parent=first)
    for owned in (first, second):
        with pytest.raises(PermissionDenied, match="another approver"):
            confirm(both, owned)
    confirm(world.approver, first)
    assert confirm(both, second).confirmed_by == both


def test_ratings_follow_the_loading_and_the_report_names_who_confirmed_it(world, structure, save):
    def stale():
        structure.refresh_from_db()
        return structure.changed_since_rating, bool(changes_since(structure.latest_rating))

    first = world.rate(structure)
    made = services.confirm_current(world.approver, world.owner, DOCUMENTS)
    assert stale() == (True, True)
    second = world.rate(structure)
    heavier = save(lambda data: data["factors"]["traffic"].update(value=3, source="Test"))
    assert stale() == (False, False)
    services.withdraw_confirmation(world.approver, made, "Wrong revision")
    assert stale() == (True, True)
    assert (first.loading_confirmed, second.loading_confirmed) == (False, True)
    assert report_context(first).loading_confirmed_by == ""
    context = report_context(second)
    assert (context.loading_confirmed_by, context.loading_confirmed_on) == ("approver", timezone.localdate())

    services.choose_set(world.approver, heavier, seen_hash=heavier.hash)
    third = world.rate(structure)
    assert third.loading_hash == current_set(world.owner).hash
    # Twice the factor on traffic, 3.0 for 1.5, halves the multiple of it that the bridge carries.
    assert third.factors["18t"] == pytest.approx(first.factors["18t"] / 2, rel=1e-3)
    actions = AuditEntry.objects.filter(action__startswith="loading.").order_by("sequence")
    assert [each.action[8:] for each in actions] == ["confirmed", "saved", "withdrawn", "chosen"]
