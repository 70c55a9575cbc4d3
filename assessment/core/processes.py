"""Tune the processes that serve, and start and stop a worker."""

import contextlib
import gc
import os
import signal
import subprocess
import sys

from engine.errors import InputError

GRACE_SECONDS = 10
# The environment of a process that calculates: one BLAS thread, even in libraries that load late, and a glibc
# that does not hand numpy's temporary arrays back to the kernel each time.
TUNING = {
    **dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    "MALLOC_MMAP_THRESHOLD_": str(32 * 2**20),
    "MALLOC_TRIM_THRESHOLD_": str(128 * 2**20),
}


def settle() -> None:
    """Before serving: import every page, and spare the garbage collector from looking through it all again."""
    from django.urls import reverse

    reverse("register:list")
    gc.freeze()
    gc.set_threshold(10_000)


def worker_command(concurrency: int) -> list[str]:
    if not 1 <= concurrency <= 256:
        raise InputError(f"a worker runs from 1 to 256 jobs at once, not {concurrency}")
    celery = [sys.executable, "-P", "-m", "celery", "--quiet", "--app=workers.app", "worker"]
    return [
        *celery,
        f"--concurrency={concurrency}",
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    ]


def warn_if_root() -> None:
    if os.geteuid() == 0:
        print("spanrate: running as root; use an ordinary account for real data", file=sys.stderr, flush=True)


def start_worker(concurrency: int) -> subprocess.Popen[bytes]:
    """In its own process group, so that Ctrl-C reaches only us and we choose how it stops."""
    environment = {**os.environ, **TUNING, "SPANRATE_PARENT_PID": str(os.getpid())}
    return subprocess.Popen(
        worker_command(concurrency), env=environment, stdin=subprocess.DEVNULL, process_group=0
    )


def stop_worker(worker: subprocess.Popen[bytes]) -> None:
    """Let running jobs finish if they are quick. One that is cut short runs again at the next start."""
    worker.terminate()
    try:
        with contextlib.suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
            worker.wait(GRACE_SECONDS)
    finally:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(worker.pid, signal.SIGKILL)
        worker.wait()
