"""Whole ratings of the prestressed demonstration bridges. A line beam should take under a second."""

import time
from importlib import resources

from engine.bridge import Bridge, read_bridge
from engine.rating import rate

TARGET_S = 1


def _bridge(name: str) -> Bridge:
    return read_bridge(resources.files("fixtures").joinpath("bridges", f"{name}.yaml").read_bytes())


def _seconds(bridge: Bridge, repeats: int) -> float:
    """The least processor time."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        rate(bridge)
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    corroded = _bridge("post-tensioned-deck")
    for title, bridge in (
        ("Pre-tensioned composite beam, one span", _bridge("pre-tensioned-deck")),
        ("Post-tensioned beam with a corroded tendon, two spans", corroded),
    ):
        seconds = _seconds(bridge, 5)
        print(f"{title}: {seconds:.2f} s ({'within' if seconds < TARGET_S else 'over'} {TARGET_S} s)")
    print(f"The same, with the further ratings of the A2.5 sensitivity: {_seconds(corroded, 2):.2f} s")
