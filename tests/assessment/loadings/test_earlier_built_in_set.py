"""An owner who confirmed the built-in set before it had figures for soil."""

import importlib

from django.apps import apps

from assessment.loadings import services, sets
from assessment.loadings.draft import Draft
from assessment.loadings.figures import with_every_part
from engine.loading import default_loading

FIRST = default_loading().model_copy(update={"version": "1", "buried": None})


def test_it_stays_in_use_and_confirmed_and_a_copy_is_offered_the_new_figures(world, built_in, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sets, "default_loading", lambda: FIRST)
        services.confirm_set(world.approver, built_in, seen_hash=built_in.hash, documents="Invented")
    assert not sets.current_set(world.owner).confirmation
    importlib.import_module("assessment.loadings.migrations.0002_keep_confirmed_built_in_set").keep(
        apps, None
    )
    kept = sets.current_set(world.owner)
    assert kept.loading == FIRST and kept.confirmation
    copied = Draft.of(with_every_part(kept.loading)).loading(kept.loading, "Ours", "1", "")
    assert copied.buried == default_loading().buried
