"""The service's commands, as real processes."""

import os
import re
import socket
import sqlite3
import subprocess
from contextlib import closing
from urllib.request import urlopen

import pytest

from tests.support.server import SPANRATE, Server, environment


def spanrate(home, *arguments):
    return subprocess.run([*SPANRATE, *arguments], env=environment(home), capture_output=True, text=True)


def test_a_port_in_use_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = spanrate(tmp_path, "serve", f"--port={port}")
    assert done.returncode == 2
    assert done.stderr == f"spanrate: port {port} is already in use; choose another with --port\n"


def test_a_first_real_installation(tmp_path):
    assert "spanrate migrate" in spanrate(tmp_path, "verify-audit").stderr
    create = ("create-organisation", "Test County (invented)", "--administrator", "administrator")
    assert re.search(r"Password: \S{19}\n", spanrate(tmp_path, *create).stdout)
    again = spanrate(tmp_path, *create)
    assert again.returncode == 2
    assert "already exists" in again.stderr
    key = (tmp_path / "secret-key").read_text()

    server = Server(tmp_path)
    try:
        assert "Log in" in urlopen(server.url).read().decode()
        assert urlopen(f"{server.url}/static/spanrate/layout.css").status == 200
        children = subprocess.run(["pgrep", "-P", str(server.process.pid)], capture_output=True, text=True)
    finally:
        assert server.stop() == 0
    with pytest.raises(ProcessLookupError):
        os.kill(int(children.stdout), 0)
    assert "Traceback" not in server.output()
    assert (tmp_path / "secret-key").read_text() == key
    assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0

    assert "intact: 3 entries" in spanrate(tmp_path, "verify-audit").stdout
    with closing(sqlite3.connect(tmp_path / "spanrate.sqlite3")) as database:
        database.executescript(
            "DROP TRIGGER audit_auditentry_no_update; UPDATE audit_auditentry SET action = ''"
        )
    broken = spanrate(tmp_path, "verify-audit")
    assert broken.returncode == 1
    assert "Entry 1 has been altered" in broken.stdout
