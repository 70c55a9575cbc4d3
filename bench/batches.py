"""Rerate 1,000 different line-beam bridges through the queue, with one real worker of two processes.

The bridges were last rated under the built-in loading set, and the owner has since changed it. Part way
through, an assessor asks for one rating, to show how long that waits.
"""

import resource
import time

from bench._service import installation

BRIDGES, PROCESSES, TARGET_S = 1000, 2, 90


def main(count: int = BRIDGES, *, postgresql: bool = True) -> None:
    with installation(postgresql=postgresql) as (owner, user):
        from assessment.batches import reading, services
        from assessment.core.processes import start_worker, stop_worker
        from assessment.jobs.models import Job
        from assessment.ratings.services import request_rating
        from assessment.register.models import Structure
        from bench._stock import ALL_APPROVED, generate, scale_traffic

        generate(owner, user, count, designs=count, mix=ALL_APPROVED)
        scale_traffic(owner, user, 1.05)
        single = Structure.objects.get(pk=generate(owner, user, 1, designs=1, mix=ALL_APPROVED)[0])
        worker = start_worker(PROCESSES)
        try:
            request_rating(user, single, with_pdf=False)
            while Job.objects.active().exists():
                time.sleep(0.1)
            start, asked = time.perf_counter(), None
            batch = services.start(user, owner)
            while Job.objects.active().exists():
                time.sleep(0.25)
                if asked is None and time.perf_counter() - start > count / 100:
                    asked = request_rating(user, single, with_pdf=False)
            elapsed = time.perf_counter() - start
        finally:
            stop_worker(worker)
        [progress] = reading.progress_of(user, [batch])
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        assert progress.done == count and not progress.counts["failed"], progress
        print(
            f"{count:,} bridges rerated in {elapsed:.1f} s "
            f"(target {TARGET_S}, {'met' if elapsed * BRIDGES / count < TARGET_S else 'not met'}); "
            f"{(used.ru_utime + used.ru_stime) / count * 1e3:.0f} ms of the worker's processor time each"
        )
        print("; ".join(f"{outcome.label}: {found}" for outcome, found in progress.outcomes))
        if asked:
            asked.refresh_from_db()
            assert asked.started_at
            print(
                f"A single job waited {(asked.started_at - asked.created_at).total_seconds():.2f} s to start"
            )
