"""The kinds of job that other subjects add, in `AppConfig.ready`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from assessment.jobs.runner import Claim


@dataclass(frozen=True)
class JobKind:
    """Work for a worker. `run` may be tried more than once, so it saves only inside `claim.finish()`."""

    name: str
    label: str
    run: Callable[[Claim], None]
    time_limit_s: float = 600


job_kinds: list[JobKind] = []
