"""The dashboard, lists and map with 100,000 structures, on PostgreSQL.

Each time is one whole request through Django, with its queries and template, but no network.
"""

import statistics
import time
from typing import Any

from bench._service import installation

STRUCTURES, REPEATS, TARGET_MS = 100_000, 20, 200


def addresses(client: Any) -> dict[str, list[str]]:
    from assessment.stock.sorting import SORTS
    from assessment.stock.statuses import by_key

    def pages(query: str) -> list[str]:
        """The first, the middle and the last."""
        count = client.get(f"/api/v1/structures/?page_size=1&{query}").json()["count"]
        return [f"/structures/?{query}&page={page}" for page in (1, count // 100 + 1, count // 50 + 1)]

    searches = ("q=mill", "q=osier+canal+a90", "q=INV-0999", "q=nowhere")
    mixed = (
        "basis=approved&capacity=7.5t",
        "basis=earlier&capacity=18t&sort=name",
        "structural_form=slab&built_from=1950&built_to=1970&sort=-capacity",
        "status=sub_standard&q=weir&sort=-capacity",
        "bbox=-1.5,52,-1,52.4&sort=rating",
    )
    late = (f"page={STRUCTURES // 100}", f"page={STRUCTURES // 50}")
    boxes = ("-2.2,51.7,0,52.9", "-1.5,52.1,-0.9,52.4", "-1.3,52.2,-1.1,52.32", "-1.22,52.25,-1.18,52.28")
    return {
        "Dashboard": ["/dashboard/"],
        "Dashboard, API": ["/api/v1/dashboard/"],
        "Lists, sorted": [url for key in SORTS for sign in ("", "-") for url in pages(f"sort={sign}{key}")],
        "Lists, by status": [url for key in by_key() for url in pages(f"status={key}")],
        "Lists, searched and filtered": [url for query in (*searches, *mixed) for url in pages(query)],
        "Lists, API": [f"/api/v1/structures/?{query}" for query in (*late, *mixed)],
        "Map, page": ["/structures/map/", "/structures/map/?status=sub_standard"],
        "Map, markers": [f"/api/v1/structures/map/?bbox={box}" for box in boxes],
    }


def _timed(client: Any, url: str) -> tuple[float, int]:
    start = time.perf_counter()
    response = client.get(url)
    elapsed = time.perf_counter() - start
    assert response.status_code == 200, url
    return elapsed * 1e3, len(response.content)


def measure(client: Any) -> None:
    for title, urls in addresses(client).items():
        _timed(client, urls[0])
        repeats = max(2, REPEATS // len(urls) + 1)
        times = sorted((_timed(client, url)[0], url) for _ in range(repeats) for url in urls)
        p95 = statistics.quantiles([ms for ms, _ in times], n=20, method="inclusive")[-1]
        print(
            f"{title}: median {times[len(times) // 2][0]:.0f} ms, 95th percentile {p95:.0f} ms "
            f"(target {TARGET_MS}, {'met' if p95 < TARGET_MS else 'not met'}); {len(times)} requests, "
            f"the slowest {times[-1][0]:.0f} ms for {times[-1][1]}",
            flush=True,
        )


def main() -> None:
    with installation() as (owner, user):
        from django.db import connection
        from django.test import Client

        from assessment.core.processes import settle
        from bench._stock import generate

        generate(owner, user, STRUCTURES, light=True)
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                # The generator's one transaction leaves several dead copies of each row, where years of use
                # would have reused the space. Autovacuum would have done the rest.
                cursor.execute("VACUUM FULL register_structure")
                cursor.execute("VACUUM")
            cursor.execute("ANALYZE")
        client = Client()
        settle()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        measure(client)
        for extension in ("csv", "geojson", "xlsx"):
            ms, size = _timed(client, f"/structures/export.{extension}")
            print(f"Export of all {STRUCTURES:,} as {extension}: {ms / 1e3:.1f} s, {size / 1e6:.0f} MB")
