"""The Compose file's commands, settings and health checks, run as plain processes, with no container."""

import os
import re
import secrets
import subprocess
import sys
from pathlib import Path

import pytest
import requests
import yaml

from harness.installation import SPANRATE, Installation
from harness.servers import PostgreSQL, Redis, free_port, wait_until
from tests.support.needs import needed

ROOT = Path(__file__).parents[2]
COMPOSE, DOCKERFILE = (ROOT / "docker-compose.yml").read_text(), (ROOT / "Dockerfile").read_text()
HOST = "bridges.test.invalid"
GIVEN = {
    "SPANRATE_URL": f"https://{HOST}",
    **{
        name: secrets.token_hex(32) for name in ("SPANRATE_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD")
    },
}


def test_no_secret_has_a_default_and_the_image_is_not_root():
    required = set(re.findall(r"\$\{(\w+):\?", COMPOSE))
    defaulted = set(re.findall(r"\$\{(\w+):-", COMPOSE))
    assert (required, defaulted) == (set(GIVEN), {"WEB_PORT", "WEB_PROCESSES", "WORKER_PROCESSES"})
    assert re.findall(r"(?m)^USER (.*)", DOCKERFILE) == ["spanrate"]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    database, broker, port = needed(PostgreSQL), needed(Redis), free_port()
    text = re.sub(r"\$\{(\w+):[?-]([^}]*)\}", lambda found: GIVEN.get(found[1], found[2]), COMPOSE)
    for old, new in {
        "postgres:5432": f"127.0.0.1:{database.port}",
        "redis:6379": f"127.0.0.1:{broker.port}",
        "0.0.0.0": "127.0.0.1",
        "8000": str(port),
    }.items():
        text = text.replace(old, new)
    services = yaml.safe_load(text)["services"]
    image = dict(each.split("=") for each in re.search(r"(?m)^ENV (.*)", DOCKERFILE)[1].split())
    with database, broker:
        broker.client.config_set("requirepass", services["redis"]["command"][-1])
        home = tmp_path_factory.mktemp("compose")
        found = Installation(
            home, database, broker, **image | services["web"]["environment"] | {"SPANRATE_HOME": home}
        )
        found.services, found.url = services, f"http://127.0.0.1:{port}"
        try:
            assert found.run(*services["migrate"]["command"]).returncode == 0
            found.started = {
                name: found.start(*services[name]["command"]) for name in ("web", "worker", "scheduler")
            }
            wait_until(lambda: "running at" in found.log("web"), describe=lambda: found.log("web"))
            yield found
        finally:
            for process in list(found.processes):
                found.kill(process)


def healthy(site, name):
    _, program, *arguments = site.services[name]["healthcheck"]["test"]
    command = {"python": [sys.executable], "spanrate": SPANRATE}[program]
    return subprocess.run([*command, *arguments], env=site.environment, capture_output=True).returncode == 0


def test_every_service_becomes_healthy(site):
    for name in site.started:
        assert wait_until(lambda name=name: healthy(site, name))


def test_djangos_deployment_check_is_clean(site):
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level=WARNING"]
    done = subprocess.run(command, env=site.environment, capture_output=True, text=True)
    # The two ask for the lock-out of django-axes, which only lists log-ins here.
    assert done.stdout == "System check identified no issues (2 silenced).\n", done.stderr


def test_a_first_administrator_logs_in_through_a_proxy_and_a_bridge_is_rated(site):
    made = site.run("create-organisation", "Test County (invented)", "--administrator=administrator")
    password = re.search(r"Password: (\S+)", made.stdout)[1]
    plain = requests.get(f"{site.url}/login/", headers={"Host": HOST}, allow_redirects=False)
    assert (plain.status_code, plain.headers["Location"]) == (301, f"https://{HOST}/login/")

    def log_in(password, client):
        proxied = {"Host": HOST, "X-Forwarded-Proto": "https", "X-Forwarded-For": client}
        page = requests.get(f"{site.url}/login/", headers=proxied)
        token = page.cookies["csrftoken"]
        return requests.post(
            f"{site.url}/login/",
            {"username": "administrator", "password": password, "csrfmiddlewaretoken": token},
            headers=proxied | {"Origin": f"https://{HOST}", "Cookie": f"csrftoken={token}"},
            allow_redirects=False,
        )

    # The lockout follows the client that the proxy names, so one guesser does not lock everybody out.
    assert [log_in("a guess", "192.0.2.1").status_code for _ in range(6)] == [200] * 5 + [429]
    accepted = log_in(password, "192.0.2.2")
    assert accepted.status_code == 302
    assert re.search(r"sessionid=.*Secure", accepted.headers["Set-Cookie"])
    assert accepted.headers["Strict-Transport-Security"].startswith("max-age=31536000")

    [client] = site.clients("assessor")
    client.headers.update({"Host": HOST, "X-Forwarded-Proto": "https"})
    job = client.rate(client.add_bridge("mill-lane"))
    site.drain()
    assert site.job(job).state == "succeeded"
    assert site.run("backup", str(site.home / "backup.zip")).returncode == 0


def test_each_stops_cleanly_when_told_to(site):
    for name, process in site.started.items():
        process.terminate()
        assert process.wait(60) == 0, site.log(name)
        assert "Traceback" not in site.log(name)
        with pytest.raises(ProcessLookupError):
            os.killpg(process.pid, 0)
