"""A real `spanrate serve`, on a free port, with a home of its own."""

import re
import shutil
import sqlite3
import subprocess
from contextlib import closing

from django.conf import settings

from harness.installation import SPANRATE, environment
from harness.servers import wait_until

__all__ = ["SPANRATE", "Server", "environment", "wait_until"]


def keep_migrated(database):
    """Migrating takes seconds, so servers start from a copy of the tests' own empty database, if there is one."""
    with closing(sqlite3.connect(database)) as source:
        source.execute("VACUUM INTO ?", [str(settings.HOME / "migrated.sqlite3")])


class Server:
    def __init__(self, home, *arguments, program=SPANRATE):
        self.home, self._log = home, home / "serve.log"
        if (migrated := settings.HOME / "migrated.sqlite3").exists() and not (
            home / "spanrate.sqlite3"
        ).exists():
            shutil.copy(migrated, home / "spanrate.sqlite3")
        with self._log.open("w") as log:
            command = [*program, "serve", "--port=0", *arguments]
            self.process = subprocess.Popen(command, env=environment(home), stdout=log, stderr=log)
        try:
            self.url = wait_until(self._address, 300, self.output)
        except BaseException:
            self.stop()
            raise

    def _address(self):
        assert self.process.poll() is None, self.output()
        found = re.search(r"running at (http://[\d.:]+)", self.output())
        return found and found[1]

    def output(self):
        return self._log.read_text()

    @property
    def password(self):
        return re.search(r"Password for all of them: (\S+)", self.output())[1]

    def stop(self):
        self.process.terminate()
        return self.process.wait(60)
