"""A PostgreSQL and a Redis of our own, on free ports, which can be crashed and started again."""

import os
import pwd
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self, TypeVar

import psycopg
import redis

Found = TypeVar("Found")


class Missing(Exception):
    """A program that is needed is not installed."""


def wait_until(
    condition: Callable[[], Found | None], seconds: float = 120, describe: Callable[[], str] = str
) -> Found:
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting after {seconds} s. {describe()}")
        time.sleep(0.05)
    return found


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


class _Server:
    STOP = signal.SIGKILL

    def __init__(self) -> None:
        self.port, self.folder = free_port(), Path(tempfile.mkdtemp(prefix="spanrate-server-"))
        self.command: list[str] = []
        self.options: dict[str, Any] = {"cwd": self.folder}

    def answers(self) -> bool:
        raise NotImplementedError

    def start(self) -> None:
        log = self.folder / "log"
        with log.open("a") as output:
            self.process = subprocess.Popen(self.command, stdout=output, stderr=output, **self.options)
        wait_until(self.answers, describe=log.read_text)

    def crash(self) -> None:
        self.process.send_signal(self.STOP)
        self.process.wait()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *details: object) -> None:
        self.crash()
        shutil.rmtree(self.folder, ignore_errors=True)


class Redis(_Server):
    """It keeps nothing on disk, so a restart loses every message."""

    def __init__(self) -> None:
        if not (program := shutil.which("redis-server")):
            raise Missing("redis-server is not on the PATH")
        super().__init__()
        self.command = [program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client: Any = redis.Redis.from_url(self.url)

    def answers(self) -> bool:
        try:
            return bool(self.client.ping())
        except redis.ConnectionError:
            return False


class PostgreSQL(_Server):
    #: Its immediate shutdown: connections are cut, and the next start recovers from the log.
    STOP = signal.SIGQUIT

    def __init__(self, *, durable: bool = False) -> None:
        packaged = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        if not (initdb := shutil.which("initdb") or (packaged and packaged[-1])):
            raise Missing("PostgreSQL's initdb is not on the PATH")
        super().__init__()
        if os.geteuid() == 0:
            # PostgreSQL refuses to run as root.
            nobody = pwd.getpwnam("nobody")
            os.chown(self.folder, nobody.pw_uid, nobody.pw_gid)
            self.options |= {"user": nobody.pw_uid, "group": nobody.pw_gid}
        create = [
            "--pgdata=data",
            "--username=spanrate",
            "--auth=trust",
            "--encoding=UTF8",
            "--no-locale",
            "--no-sync",
        ]
        subprocess.run([initdb, *create], check=True, capture_output=True, **self.options)
        self.command = [str(Path(initdb).resolve().with_name("postgres")), "-D", "data", "-p", str(self.port)]
        self.command += ["-h", "127.0.0.1", "-k", "", *([] if durable else ["-F"])]

    def url(self, name: str = "postgres") -> str:
        return f"postgres://spanrate@127.0.0.1:{self.port}/{name}"

    def answers(self) -> bool:
        try:
            psycopg.connect(self.url(), connect_timeout=2).close()
        except psycopg.OperationalError:
            return False
        return True

    def create(self, name: str) -> str:
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)
