"""Screen one vehicle over 1,000 approved line beams, through the service, from loading them to the record."""

import statistics
import time
from dataclasses import replace

from bench._service import installation

COUNT, DESIGNS, REPEATS, TARGET_S = 1_000, 250, 3, 3


def main() -> None:
    with installation() as (owner, user):
        from assessment.core.processes import settle
        from assessment.ratings.models import Rating
        from assessment.screening.models import Preparation, Screening
        from assessment.screening.preparations import prepare_rating
        from assessment.screening.services import Notification, request_screening
        from bench._stock import ALL_APPROVED, generate

        ids = generate(owner, user, COUNT, designs=DESIGNS, mix=ALL_APPROVED)
        ratings = dict(Rating.objects.values_list("structure", "pk"))
        started = time.perf_counter()
        for structure in ids[:DESIGNS]:
            prepare_rating(Rating.objects.get(pk=ratings[structure]))
        print(
            f"Preparing one deck, once, after its approval: {(time.perf_counter() - started) / DESIGNS:.2f} s"
        )
        # Structures share the designs in turn. Each has its own stored copy, which is loaded and searched.
        made = Preparation.objects.in_bulk()
        for number, structure in enumerate(ids[DESIGNS:]):
            copy = made[ratings[ids[number % DESIGNS]]]
            copy.rating_id = ratings[structure]
            copy.save(force_insert=True)
        size = statistics.mean(len(each.deck or b"") for each in made.values())
        print(f"{COUNT:,} bridges of {DESIGNS} designs; {size / 1000:.0f} kB stored for each")
        from assessment.approval.models import Capacity

        # An overdue review would be referred with no search.
        Capacity.objects.update(review_on="2999-01-01")
        loader = Notification("7.5 9 2x12 4x11.5", "2.6 2x1.4 7.5 3x1.36", "t")
        vehicles = {
            "40 t on 6 axles, which many pass": Notification("6 2x7 3x6.7", "3 1.4 5 2x1.4", "t"),
            "48 t crane, 4 axles": Notification("4x12", "1.7 2 1.65", "t"),
            "87 t low loader, 8 axles": loader,
            "The same, at low speed and alone": replace(loader, low_speed=True, no_other_traffic=True),
            "150 t train, 12 axles": Notification("9 3x12 8x13.1", "3.2 2x1.4 5 7x1.5", "t"),
        }
        settle()
        for name, vehicle in vehicles.items():
            times = []
            for _ in range(REPEATS):
                started = time.perf_counter()
                screening = request_screening(user, vehicle, structures=ids)
                times.append(time.perf_counter() - started)
            assert isinstance(screening, Screening), "it went to a worker"
            assert all(each["check"] for each in screening.decisions.values_list("finding", flat=True))
            print(f"{name}: {statistics.median(times):.2f} s (target {TARGET_S} s); {screening.counts}")
