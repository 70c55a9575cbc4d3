import pytest
from django.db import connection

from bench._stock import Mix, generate


@pytest.fixture
def stock(world):
    """Enough that every group has a member. Designs 0 to 5 include restricted and unrestricted bridges."""
    ids = generate(world.owner, world.assessor, 240, designs=6, mix=Mix(in_hand=0.4, changed=0.2), light=True)
    # Autovacuum cannot see a test's rows, and plans that were made for empty tables can take a minute.
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    return ids
