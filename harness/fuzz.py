"""Run schemathesis against our own API, on PostgreSQL and a stored installation. Arguments are passed on to it."""

import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from harness.installation import production

ROOT = Path(__file__).parents[1]
#: These would take away the account's token or roles, and every later request would be refused unread.
LOCKING_OUT = "/(tokens|members|password)"


def fuzz(home: Path, *options: str) -> int:
    backup = max((ROOT / "tests/cases/installations").glob("*/backup.zip"))
    with production(home, backup=backup, SPANRATE_REQUESTS_A_MINUTE=0) as site:
        status, clients = 0, site.clients("first", "second")
        for client, which in zip(clients, ("--exclude-path-regex", "--include-path-regex"), strict=True):
            command = [
                *(str(Path(sys.executable).with_name("schemathesis")), "run", f"{client.url}openapi.json"),
                f"--header=Authorization:{client.headers['Authorization']!s}",
                *("--checks=not_a_server_error", "--suppress-health-check=all", "--warnings=off"),
                *("--max-redirects=0", "--request-timeout=120", "--continue-on-failure", which, LOCKING_OUT),
            ]
            hooks = {
                "SCHEMATHESIS_HOOKS": "harness.fuzz_hooks",
                "PYTHONPATH": str(ROOT),
                "NO_PROXY": "127.0.0.1",
            }
            status |= subprocess.run([*command, *options], cwd=home, env=os.environ | hooks).returncode
        print("Answers by status:", dict(sorted(Counter((home / "statuses").read_text().split()).items())))
        # Django logs a request that it refuses as too large or malformed at the same level as a fault.
        errors = (line for line in site.log("web").splitlines() if '"level": "ERROR"' in line)
        if faults := [line for line in errors if '"logger": "django.security.' not in line]:
            print("The server's log has faults:", *faults[:50], sep="\n")
        return status or int(bool(faults))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="spanrate-fuzz-") as folder:
        sys.exit(fuzz(Path(folder), *sys.argv[1:]))
