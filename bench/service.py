"""The production installation: throughput with one worker and with two, and fifty people at once."""

import random
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness.installation import Client, Installation, production
from harness.servers import wait_until

USERS, SECONDS, THINKING_SECONDS = 50, 60, 2
_WORK = "SELECT extract(epoch FROM max(finished_at) - min(started_at)) AS seconds FROM jobs_job WHERE id = ANY(%s)"


def _await_workers(site: Installation, count: int) -> None:
    wait_until(lambda: len(site.rows("SELECT id FROM jobs_process WHERE kind = 'worker'")) == count)


def _throughput(site: Installation, client: Client, structures: list[int], *, pdf: bool) -> float:
    """Jobs a minute. All are queued before the clock starts, so the web server takes no part."""
    site.pause_workers(True)
    jobs = [client.rate(each, pdf=pdf) for each in structures]
    site.pause_workers(False)
    while site.active():
        time.sleep(1)
    assert not list(site.breaches(client, jobs))
    return 60 * len(jobs) / float(site.rows(_WORK, jobs)[0].seconds)


def _visit(
    site: Installation, client: Client, structures: list[int], ratings: list[int], seed: int
) -> list[tuple[int, float]]:
    chance, seen, until = random.Random(seed), [], time.monotonic() + SECONDS
    while time.monotonic() < until:
        time.sleep(chance.uniform(0, 2 * THINKING_SECONDS))
        structure, rating = chance.choice(structures), chance.choice(ratings)
        pages = [
            "/",
            "/structures/",
            f"/structures/{structure}/",
            f"/ratings/{rating}/",
            "/jobs/",
            f"/api/v1/structures/{structure}/",
        ]
        started = time.monotonic()
        if chance.random() < 0.02:
            response = client.call("POST", f"structures/{structure}/rate/", json={"pdf": False})
        else:
            response = client.get(site.url + chance.choice(pages), timeout=120)
        seen.append((401 if "/login/" in response.url else response.status_code, time.monotonic() - started))
    return seen


def main() -> None:
    with tempfile.TemporaryDirectory() as home, production(Path(home), durable=True) as site:
        clients = site.clients(*(f"user-{number}" for number in range(USERS)))
        client, rates = clients[0], {}
        structures = [client.add_bridge("three-span-tee") for _ in range(40)]
        for workers in (1, 2):
            site.start_worker()
            _await_workers(site, workers)
            _throughput(site, client, structures[:2], pdf=True)
            rates[workers] = [
                _throughput(site, client, structures, pdf=False),
                _throughput(site, client, structures[:6], pdf=True),
            ]
        for name, one, two in zip(("without a report", "with a report"), *rates.values(), strict=True):
            print(
                f"Three-span tee {name}: {one:.1f} a minute with one worker, "
                f"{two:.1f} with two ({two / one:.2f} times; target 1.7)"
            )

        [size] = site.rows(
            "SELECT pg_total_relation_size('ratings_rating') + pg_total_relation_size('jobs_job') AS rated"
        )
        ratings = [row.id for row in site.rows("SELECT id FROM ratings_rating")]
        reports = [each.stat().st_size for each in site.home.glob("files/reports/*/*.pdf")]
        print(
            f"Storage: {size.rated / len(ratings) / 1e3:.0f} kB for a rating and its job, "
            f"{statistics.mean(reports) / 1e3:.0f} kB for a report"
        )

        with ThreadPoolExecutor(USERS) as pool:
            visits = pool.map(
                lambda seed: _visit(site, clients[seed], structures, ratings, seed), range(USERS)
            )
            seen = [each for visit in visits for each in visit]
        site.drain()
        errors = sum(status >= 400 for status, _ in seen) + len(
            site.rows("SELECT id FROM jobs_job WHERE state = 'failed'")
        )
        times = statistics.quantiles([seconds * 1e3 for _, seconds in seen], n=20)
        print(
            f"{USERS} users for {SECONDS} s, {THINKING_SECONDS} s between clicks: "
            f"{len(seen):,} requests, {errors} errors (target 0); "
            f"median {times[9]:.0f} ms, 95th percentile {times[18]:.0f} ms"
        )
        assert not errors
