"""Run real ratings through random faults, and check that none is lost or duplicated."""

import argparse
import contextlib
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import requests

from harness.installation import Client, Installation, production
from harness.servers import wait_until

STALE_SECONDS = 3
BRIDGES = ("mill-lane", "mill-lane-corroded", "spalled-beam", "three-span-tee")
WITH_PDF = 0.1


class Faults:
    def __init__(self, site: Installation, chance: random.Random) -> None:
        self.site, self.chance = site, chance
        self.workers = [site.start_worker() for _ in range(2)]

    def kill_a_worker(self) -> None:
        self.site.kill(self.workers.pop(self.chance.randrange(len(self.workers))))
        self.workers.append(self.site.start_worker())

    def kill_a_job_process(self) -> None:
        parent = str(self.chance.choice(self.workers).pid)
        for child in subprocess.run(["pgrep", "-P", parent], capture_output=True).stdout.split():
            with contextlib.suppress(ProcessLookupError):
                os.kill(int(child), signal.SIGKILL)

    def freeze_a_worker(self) -> None:
        """It is given up for dead, and then comes back to finish a job that another has taken."""
        group = self.chance.choice(self.workers).pid
        os.killpg(group, signal.SIGSTOP)
        time.sleep(2 * STALE_SECONDS)
        os.killpg(group, signal.SIGCONT)

    def flush_redis(self) -> None:
        self.site.broker.client.flushall()

    def restart_redis(self) -> None:
        self.site.broker.crash()
        time.sleep(self.chance.uniform(0, 2))
        self.site.broker.start()

    def crash_postgresql(self) -> None:
        self.site.database.crash()
        time.sleep(self.chance.uniform(0, 2))
        self.site.database.start()

    def deliver_twice(self) -> None:
        for message in self.site.broker.client.lrange("spanrate", 0, 50):
            self.site.broker.client.lpush("spanrate", message)

    def break_the_file_store(self) -> None:
        """The link to the volume leads nowhere for a while."""
        self._link_files("nowhere")
        time.sleep(4)
        self._link_files("volume")

    def _link_files(self, target: str) -> None:
        (self.site.home / "link").symlink_to(self.site.home / target)
        (self.site.home / "link").replace(self.site.home / "files")

    def every(self) -> list[Callable[[], None]]:
        return [
            self.kill_a_worker,
            self.kill_a_job_process,
            self.freeze_a_worker,
            self.flush_redis,
            self.restart_redis,
            self.crash_postgresql,
            self.deliver_twice,
            self.break_the_file_store,
        ]

    def replace_dead(self) -> None:
        """As a supervisor would: a worker that starts while the database is down stops at once."""
        for index, worker in enumerate(self.workers):
            if worker.poll() is not None:
                self.site.kill(worker)
                self.workers[index] = self.site.start_worker()


def _submit(client: Client, structure: int, pdf: bool) -> int | None:
    with contextlib.suppress(requests.ConnectionError):
        response = client.call("POST", f"structures/{structure}/rate/", json={"pdf": pdf})
        if response.status_code != 503:
            response.raise_for_status()
            return response.json()["id"]
    return None


def soak(home: Path, jobs: int, faults: int, seed: int) -> list[str]:
    """Each fault falls while a job is running and others wait. Gives the breaches."""
    chance, started = random.Random(seed), time.monotonic()
    (home / "volume").mkdir()
    (home / "files").symlink_to(home / "volume")
    with production(home, SPANRATE_JOB_STALE_SECONDS=STALE_SECONDS, SPANRATE_REQUESTS_A_MINUTE=0) as site:
        [client] = site.clients("assessor")
        waiting = [
            (client.add_bridge(BRIDGES[n % len(BRIDGES)]), chance.random() < WITH_PDF) for n in range(jobs)
        ]
        makers, accepted, made = Faults(site, chance), list[int](), Counter[str]()

        def at_most(count: int) -> bool:
            makers.replace_dead()
            return site.active() <= count

        for number in range(1, faults + 1):
            wait_until(lambda: at_most(4), 600)
            while len(accepted) < jobs * number // faults:
                accepted.append(wait_until(lambda: _submit(client, *waiting[len(accepted)])))
            fault = chance.choice(makers.every())
            print(
                f"{number:3} {fault.__name__.replace('_', ' ')}, with {site.active()} jobs in hand",
                flush=True,
            )
            fault()
            made[fault.__name__] += 1
        wait_until(lambda: at_most(0), 600)
        breaches = list(site.breaches(client, accepted))
        if len(set(accepted)) != jobs:
            breaches.append(f"{jobs} requests gave {len(set(accepted))} jobs.")
        # One bridge file must give one result, however often its job was interrupted.
        if site.rows("SELECT count(DISTINCT factors) AS results FROM ratings_rating")[0].results > len(
            BRIDGES
        ):
            breaches.append("The same bridge was given different capacity factors.")
        if (backup := site.run("backup", str(home / "backup.zip"))).returncode:
            breaches.append(backup.stderr)
        print(f"\n{jobs} jobs through {faults} faults in {time.monotonic() - started:.0f} s: {dict(made)}")
        for row in site.rows(
            "SELECT state, attempts, error, count(*) AS jobs FROM jobs_job GROUP BY 1, 2, 3 ORDER BY 1, 2"
        ):
            print(f"{row.jobs:5} {row.state} at attempt {row.attempts}. {row.error}")
        return breaches


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=500)
    parser.add_argument("--faults", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="spanrate-soak-") as home:
        breaches = soak(Path(home), args.jobs, args.faults, args.seed)
    print(
        "\n".join(breaches)
        or "None was lost or duplicated, every report is whole, and so is the audit trail."
    )
    return 1 if breaches else 0


if __name__ == "__main__":
    sys.exit(main())
