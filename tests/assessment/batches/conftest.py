import pytest

from assessment.accounts.models import Role
from assessment.register.services import create_from_bridge
from tests.support.world import bridge


@pytest.fixture
def keeper(world):
    return world.member("keeper", world.owner, Role.ASSET_MANAGER)


@pytest.fixture
def slabs(world):
    """Mill Lane, which rates at 18 t, and a copy with far more steel. Both have been rated."""
    strong = bridge(
        "mill-lane",
        ("fy_mpa: 230", "fy_mpa: 460"),
        ("depth_mm: 500", "depth_mm: 750"),
        ("depth_mm: 440", "depth_mm: 690"),
        ("1958", "1990"),
    )
    found = [world.add_bridge(), create_from_bridge(world.assessor, world.owner, strong, reference="STRONG")]
    for each in found:
        world.rate(each)
    return found
