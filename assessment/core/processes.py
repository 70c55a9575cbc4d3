"""Tune the processes that serve, and start and stop a worker."""

import contextlib
import ctypes
import gc
import os
import signal
import subprocess
import sys

from engine.errors import InputError

GRACE_SECONDS = 10
#: The environment of a process that calculates: one BLAS thread, even in libraries that load late.
TUNING = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def settle() -> None:
    """Make ready to serve for a long time."""
    from django.urls import reverse

    # This imports every page, which the garbage collector then need not look through again.
    reverse("stock:list")
    tune_memory()


def tune_memory() -> None:
    """For a process that has imported what it needs."""
    gc.freeze()
    # glibc would hand numpy's temporary arrays back to the kernel each time.
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_MMAP_THRESHOLD, 32 * 2**20)
        mallopt(_M_TRIM_THRESHOLD, 128 * 2**20)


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
