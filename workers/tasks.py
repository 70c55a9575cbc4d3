from assessment.jobs.queue import WAKE_TASK, wake_worker
from assessment.jobs.runner import run_queued
from workers.app import app

# A task hands back this often, so that a worker can stop, or replace a process, part way through a batch.
TURN_SECONDS = 3


@app.task(name=WAKE_TASK)
def run_jobs() -> None:
    if run_queued(for_seconds=TURN_SECONDS):
        wake_worker()
