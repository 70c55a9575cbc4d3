"""A demonstration route, over bridges that the demonstration approves and some that it does not."""

from assessment.register.extensions import Demo
from assessment.register.models import Structure
from assessment.screening.access import SCREENERS
from assessment.screening.routes import create_route

REFERENCES = ("DEMO-001", "EST-107", "EST-108", "EST-105", "DEMO-002")
DESCRIPTION = (
    "Invented. Try a small crane: axles of 6, 6 and 6 t, at 2.8 and 1.4 m. "
    "Structures with no approved rating are referred."
)


def load(demo: Demo) -> None:
    manager = demo.users["asset-manager"]
    rows = Structure.objects.visible_to(manager, *SCREENERS).filter(reference__in=REFERENCES)
    ids = dict(rows.values_list("reference", "pk"))
    if stops := [ids[each] for each in REFERENCES if each in ids]:
        create_route(
            manager, name="Quarry to the works (invented)", description=DESCRIPTION, structures=stops
        )
