"""Settings for real workers under test, with a kind of job that runs until the test lets it finish."""

import os
import time

from assessment.jobs import extensions
from assessment.settings import *  # noqa: F403
from assessment.settings import HOME


def run(claim):
    """Leaves `<job>.<attempt>.started`, with its process id, and waits for `<job>.<attempt>.go`."""
    from threadpoolctl import threadpool_info

    from assessment.accounts.services import create_organisation

    attempt = f"{claim.job.pk}.{claim.job.attempts}"
    (HOME / f"{attempt}.started").write_text(str(os.getpid()))
    while not (HOME / f"{attempt}.go").exists():
        time.sleep(0.02)
    try:
        with claim.finish() as job:
            create_organisation(f"Result {attempt}")
            job.result = {"threads": max(pool["num_threads"] for pool in threadpool_info())}
    finally:
        (HOME / f"{attempt}.ended").touch()


extensions.job_kinds.append(extensions.JobKind("gated", "Gated", run))
