"""Whole ratings beside the time that a peer takes to move one lorry, the command, a study, and more spans."""

import functools
import resource
import subprocess
import sys
from pathlib import Path

from bench._timing import BRIDGES, fixture, seconds
from bench.grillage import grid_of, their_lorry
from bench.line_beam import pycba_lorry
from engine.analysis.grillage import local
from engine.bridge import Bridge
from engine.loading import default_loading
from engine.rating import rate
from engine.studies.inputs import StudyInputs
from engine.studies.study import study


def _rating(bridge: Bridge, runs: int, *, detail: bool = True) -> float:
    def work() -> None:
        local.strip_table.cache_clear()
        rate(bridge, detail=detail)

    return seconds(work, runs)


def _command() -> float:
    command = [str(Path(sys.executable).with_name("spanrate")), "rate", str(BRIDGES / "mill-lane.yaml")]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, check=True, capture_output=True)
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def _viaduct(spans: int) -> Bridge:
    """No two spans are alike, so that symmetry saves nothing."""
    lengths = [15 + 0.25 * each for each in range(spans)]
    return fixture(
        "three-span-tee", spans_m=lengths, regions=[{"from_m": 0, "to_m": sum(lengths), "section": "pier"}]
    )


def main() -> None:
    grid = grid_of(fixture("beam-and-slab"))
    for peer, lorry, names in (
        ("ospgrillage", functools.partial(their_lorry, grid), ["beam-and-slab"]),
        ("pycba", pycba_lorry, ["three-span-tee", "post-tensioned-deck", "pre-tensioned-deck", "pier"]),
    ):
        for name in names:
            # They take turns, since the machine's speed drifts.
            bridge = fixture(name)
            turns = [
                (seconds(lorry, 1), _rating(bridge, 1, detail=False), _rating(bridge, 1)) for _ in range(5)
            ]
            theirs, brief, whole = map(min, zip(*turns, strict=True))
            print(
                f"{name}, beside {theirs:.2f} s for {peer} to move one lorry: "
                f"{brief:.2f} s without detail ({brief / theirs:.2f} times as long); "
                f"{whole:.2f} s with it ({whole / theirs:.2f})",
                flush=True,
            )
    print(f"spanrate rate mill-lane.yaml: {min(_command() for _ in range(5)):.2f} s")
    for spans in (3, 6, 12):
        print(f"A line beam of {spans} spans: {_rating(_viaduct(spans), 2):.2f} s", flush=True)
    # In poor condition it has a restriction to lift.
    weak = fixture("beam-and-slab", condition_factor=0.5)
    print(
        f"A study of beam-and-slab: {seconds(lambda: study(weak, StudyInputs(), default_loading()), 1):.0f} s"
    )
