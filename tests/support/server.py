"""A real `spanrate serve`, on a free port, with a home of its own."""

import os
import re
import subprocess
import sys
import time

SPANRATE = [sys.executable, "-m", "assessment.cli"]


def environment(home):
    """The product's own settings and an embedded installation, whatever the tests themselves use."""
    dropped = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL", "EMAIL_HOST", "SPANRATE_URL")
    return {key: value for key, value in os.environ.items() if key not in dropped} | {
        "SPANRATE_HOME": str(home)
    }


def wait_until(condition, seconds=60, describe=str):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Still waiting after {seconds} s. {describe()}"
        time.sleep(0.05)
    return found


class Server:
    def __init__(self, home, *arguments):
        self.home, self._log = home, home / "serve.log"
        with self._log.open("w") as log:
            command = [*SPANRATE, "serve", "--port=0", *arguments]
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
