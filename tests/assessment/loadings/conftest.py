import pytest

from assessment.loadings import services
from assessment.loadings.sets import OwnedSet
from engine.loading import loading_data, loading_from_data


@pytest.fixture
def built_in(world):
    return OwnedSet(world.owner)


@pytest.fixture
def save(world, built_in):
    """`save(change)` saves a copy after `change(data)`. Changed figures in these tests are invented."""

    def saved(change=lambda data: None, parent=built_in, user=world.assessor):
        data = loading_data(parent.loading)
        data |= {"name": "Test loading", "version": str(world.owner.loading_versions.count() + 1)}
        change(data)
        return services.save_set(user, parent, loading_from_data(data), parent_hash=parent.hash)

    return saved
