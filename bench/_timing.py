"""Processor time, and the demonstration bridges."""

import time
import timeit
from collections.abc import Callable
from importlib import resources
from typing import Any

from engine.bridge import Bridge, bridge_data, bridge_from_data, read_bridge

BRIDGES = resources.files("fixtures") / "bridges"


def seconds(work: Callable[[], object], runs: int) -> float:
    """The least of several runs."""
    return min(timeit.repeat(work, timer=time.process_time, repeat=runs, number=1))


def fixture(name: str, **deck: Any) -> Bridge:
    """With any changes to its deck."""
    data = bridge_data(read_bridge((BRIDGES / f"{name}.yaml").read_bytes()))
    return bridge_from_data(data | {"deck": data["deck"] | deck})
