"""A production installation, run by the commands that the Compose file runs and used through its API."""

import contextlib
import hashlib
import os
import re
import secrets
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psycopg
import psycopg.rows
import requests

from harness.servers import PostgreSQL, Redis, wait_until

SPANRATE = [sys.executable, "-m", "assessment.cli"]
BRIDGES = Path(__file__).parents[1] / "fixtures" / "bridges"
_OURS = ("SPANRATE_", "DJANGO_", "EMAIL_", "DATABASE_URL", "REDIS_URL")
_ACCOUNTS = """
import sys
from assessment.core.installation import open_installation
open_installation()
from django.test import Client
from assessment.accounts import services
from assessment.accounts.models import Organisation, Role
for name in sys.argv[1:]:
    user, browser = services.create_user(None, name, password=None), Client()
    services.set_membership(None, Organisation.objects.earliest("pk"), user, Role)
    browser.force_login(user, "django.contrib.auth.backends.ModelBackend")
    print(services.create_token(user, "Harness")[1], browser.cookies["sessionid"].value)
"""


def environment(home: Path) -> dict[str, str]:
    """The product's own settings and an embedded installation, whatever the caller's are."""
    return {key: value for key, value in os.environ.items() if not key.startswith(_OURS)} | {
        "SPANRATE_HOME": str(home)
    }


class Client(requests.Session):
    def __init__(self, url: str, token: str, session: str) -> None:
        super().__init__()
        self.url, self.trust_env = f"{url}/api/v1/", False
        self.headers["Authorization"] = f"Bearer {token}"
        self.cookies.set("sessionid", session)

    def call(self, method: str, path: str, **options: Any) -> requests.Response:
        return self.request(method, self.url + path, timeout=120, **options)

    def data(self, method: str, path: str, **options: Any) -> Any:
        response = self.call(method, path, **options)
        assert response.ok, response.text
        return response.json()

    def add_bridge(self, name: str) -> int:
        text = re.sub(
            r"(?m)^reference: .*",
            f"reference: T-{secrets.token_hex(4)}",
            (BRIDGES / f"{name}.yaml").read_text(),
        )
        return self.data("POST", "structures/from-file/", files={"file": ("bridge.yaml", text)})["id"]

    def rate(self, structure: int, *, pdf: bool = False) -> int:
        return self.data("POST", f"structures/{structure}/rate/", json={"pdf": pdf})["id"]


class Installation:
    def __init__(self, home: Path, database: PostgreSQL, broker: Redis, **settings: object) -> None:
        self.home, self.database, self.broker = home, database, broker
        self.environment = environment(home) | {
            "DATABASE_URL": database.create("spanrate"),
            "REDIS_URL": broker.url,
            "SPANRATE_SECRET_KEY": secrets.token_hex(32),
            "SPANRATE_LOG_FORMAT": "json",
            "SPANRATE_LOG_LEVEL": "INFO",
            **{key: str(value) for key, value in settings.items()},
        }
        self.processes: list[subprocess.Popen[bytes]] = []
        self.url = ""

    def run(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([*SPANRATE, *arguments], env=self.environment, capture_output=True, text=True)

    def start(self, *arguments: str, **settings: object) -> subprocess.Popen[bytes]:
        """In a process group of its own, writing to a log named after the command."""
        given = self.environment | {key: str(value) for key, value in settings.items()}
        with (self.home / f"{arguments[0]}.log").open("a") as log:
            self.processes.append(
                subprocess.Popen([*SPANRATE, *arguments], env=given, stdout=log, stderr=log, process_group=0)
            )
        return self.processes[-1]

    def start_worker(self, **settings: object) -> subprocess.Popen[bytes]:
        return self.start("worker", "--concurrency=1", **settings)

    def kill(self, process: subprocess.Popen[bytes]) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        self.processes.remove(process)

    def pause_workers(self, paused: bool) -> None:
        for process in self.processes:
            if "worker" in process.args:  # type: ignore[operator]
                os.killpg(process.pid, signal.SIGSTOP if paused else signal.SIGCONT)

    def log(self, command: str) -> str:
        return (self.home / f"{command}.log").read_text()

    def clients(self, *usernames: str) -> list[Client]:
        """New accounts that hold every role."""
        tokens = subprocess.check_output(
            [sys.executable, "-c", _ACCOUNTS, *usernames], env=self.environment, text=True
        )
        return [Client(self.url, *line.split()) for line in tokens.splitlines()]

    def rows(self, query: str, *values: object) -> list[Any]:
        with psycopg.connect(
            self.environment["DATABASE_URL"], row_factory=psycopg.rows.namedtuple_row
        ) as connection:
            return connection.execute(query, values).fetchall()

    def job(self, pk: int) -> Any:
        return self.rows(
            "SELECT state, attempts, progress, progress_text, error FROM jobs_job WHERE id = %s", pk
        )[0]

    def active(self) -> int:
        return self.rows("SELECT count(*) AS jobs FROM jobs_job WHERE state IN ('queued', 'running')")[0].jobs

    def drain(self, seconds: float = 240) -> None:
        wait_until(lambda: not self.active(), seconds, lambda: self.log("worker")[-3000:])

    def breaches(self, client: Client, accepted: list[int]) -> Iterator[str]:
        """Each way in which a job does not have exactly one whole result or one clear failure."""
        for pk in accepted:
            if not (jobs := self.rows("SELECT state, error, payload FROM jobs_job WHERE id = %s", pk)):
                yield f"Job {pk} was lost."
                continue
            job, ratings = jobs[0], self.rows("SELECT id, pdf_hash FROM ratings_rating WHERE job_id = %s", pk)
            if (job.state, len(ratings), bool(job.error)) not in (
                ("succeeded", 1, False),
                ("failed", 0, True),
            ):
                yield f"Job {pk} is {job.state}, with {len(ratings)} ratings and the error “{job.error}”."
            elif ratings and '"with_pdf":true' in job.payload:
                pdf = client.call("GET", f"ratings/{ratings[0].id}/pdf/").content
                if hashlib.sha256(pdf).hexdigest() != ratings[0].pdf_hash or b"%%EOF" not in pdf[-20:]:
                    yield f"The report of job {pk} is not whole."
        made = "SELECT count(*) FROM audit_auditentry WHERE action = 'rating.made'"
        if self.rows(f"SELECT ({made}) - (SELECT count(*) FROM ratings_rating) AS excess")[0].excess:
            yield "The audit trail does not have one entry for each rating."


@contextlib.contextmanager
def production(
    home: Path, *, durable: bool = False, backup: Path | None = None, **settings: object
) -> Iterator[Installation]:
    """With its web server and scheduler running, one organisation or a backup restored, and no worker yet."""
    with PostgreSQL(durable=durable) as database, Redis() as broker:
        site = Installation(home, database, broker, **settings)
        try:
            first = ["create-organisation", "Test County (invented)", "--administrator=administrator"]
            for command in (["migrate"], ["restore", str(backup)] if backup else first):
                done = site.run(*command)
                assert done.returncode == 0, done.stderr
            site.start("web", "--port=0")
            site.start("scheduler")
            site.url = wait_until(
                lambda: re.search(r"running at (http://[\d.:]+)", site.log("web")),
                120,
                lambda: site.log("web"),
            )[1]
            yield site
        finally:
            for process in list(site.processes):
                site.kill(process)
