"""A real `spanrate serve`, on a free port, with a home of its own."""

import re
import subprocess

from harness.installation import SPANRATE, environment
from harness.servers import wait_until

__all__ = ["SPANRATE", "Server", "environment", "wait_until"]


class Server:
    def __init__(self, home, *arguments, program=SPANRATE):
        self.home, self._log = home, home / "serve.log"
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
