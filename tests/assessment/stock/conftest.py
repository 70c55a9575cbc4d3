import pytest

from bench._stock import Mix, generate


@pytest.fixture
def stock(world):
    """Enough that every group has a member. Designs 0 to 5 include restricted and unrestricted bridges."""
    return generate(
        world.owner, world.assessor, 240, designs=6, mix=Mix(in_hand=0.4, changed=0.2), light=True
    )
