from assessment.approval.capacities import overtaking
from assessment.approval.models import Capacity
from assessment.ratings.services import result_hash
from bench._stock import ALL_APPROVED, generate
from engine.rating import rate


def test_a_generated_approval_stands_on_what_the_engine_gives_for_its_structure(world):
    generate(world.owner, world.assessor, 5, designs=3, mix=ALL_APPROVED)
    assert Capacity.objects.count() == 5
    for capacity in Capacity.objects.all():
        rating = capacity.rating
        assert not overtaking(capacity)
        assert result_hash(rate(rating.bridge).model_dump(mode="json")) == rating.result_hash
