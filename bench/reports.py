"""Time and peak memory of a usual report, and memory over 50 reports in one process."""

import io
import json
import resource
import statistics
import subprocess
import sys
import time
from importlib import resources
from pathlib import Path

REPORTS = 50
#: Memory is compared from here on, once fonts and templates are loaded.
SETTLED = 10
TARGET_S, TARGET_MB, FLAT_MB = 5, 300, 15
PHOTOGRAPHS = 4


def _peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def _photograph() -> bytes:
    """Twelve megapixels, as from a phone."""
    from PIL import Image

    saved = io.BytesIO()
    Image.effect_noise((500, 375), 40).convert("RGB").resize((4000, 3000)).save(saved, "JPEG")
    return saved.getvalue()


def _measure(name: str, count: int) -> list[tuple[float, float, float]]:
    """For each report: seconds by the clock, seconds of processor, and the process's peak memory so far."""
    from engine.bridge import read_bridge
    from engine.loading import default_loading
    from engine.rating import rate
    from reports.context import Photograph, ReportContext
    from reports.pdf import render_report

    bridge = read_bridge(resources.files("fixtures").joinpath("bridges", f"{name}.yaml").read_bytes())
    result = rate(bridge, default_loading())
    photographs = (Photograph(data=_photograph(), caption="Soffit"),) * PHOTOGRAPHS
    found = []
    for revision in range(count):
        clock, processor = time.perf_counter(), time.process_time()
        context = ReportContext(category=2, revision=revision, photographs=photographs)
        render_report(bridge, default_loading(), result, context)
        found.append((time.perf_counter() - clock, time.process_time() - processor, _peak_mb()))
    return found


def _in_new_process(name: str, count: int) -> list[list[float]]:
    """So that the peak is the report's own, whatever was measured before it."""
    command = [sys.executable, "-m", "bench.reports", name, str(count)]
    done = subprocess.run(command, cwd=Path(__file__).parents[1], stdout=subprocess.PIPE, check=True)
    found: list[list[float]] = json.loads(done.stdout)
    return found


def main() -> None:
    print(f"Category 2 reports with {PHOTOGRAPHS} photographs (targets: {TARGET_S} s, {TARGET_MB} MB)")
    for name, count in (("three-span-tee", 3), ("mill-lane-corroded", REPORTS)):
        clock, processor, memory = zip(*_in_new_process(name, count), strict=True)
        print(
            f"  {name}: first {clock[0]:.1f} s, then {statistics.median(clock[1:]):.1f} s "
            f"({statistics.median(processor[1:]):.1f} s of processor); peak {memory[0]:.0f} MB"
        )
    growth = memory[-1] - memory[SETTLED - 1]
    print(
        f"  Peak memory after {SETTLED} reports {memory[SETTLED - 1]:.0f} MB, "
        f"after {REPORTS} {memory[-1]:.0f} MB: {'flat' if growth < FLAT_MB else 'growing'}"
    )


if __name__ == "__main__":
    if len(sys.argv) == 3:
        print(json.dumps(_measure(sys.argv[1], int(sys.argv[2]))))
    else:
        main()
