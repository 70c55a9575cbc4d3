"""Run the scheduler, which requeues the jobs of dead workers and clears expired sessions.

One is enough, and more do no harm. `spanrate serve` has its own.
"""

import argparse
import contextlib
import signal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has none: the environment names the database and the broker."""


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_installation
    from assessment.core.processes import warn_if_root

    open_installation()
    warn_if_root()

    from assessment.operations import scheduler

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt):
        scheduler.run_forever()
    return 0
