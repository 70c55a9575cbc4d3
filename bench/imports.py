"""Time and peak memory of `spanrate import`, on invented registers of 5,000 to 50,000 structures.

Each figure is one whole command: start-up, preview, saving and the audit trail, on the embedded database.
Beside it another writer keeps asking for the database, and its longest wait is shown.
"""

import os
import random
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from assessment.tables import write_table

SIZES = (5_000, 30_000, 50_000)
TARGET_SECONDS, TARGET_MEGABYTES = 60, 500
HEADINGS = ("Reference", "Name", "Road", "Crosses", "Parish", "Grid ref", "Form", "Year built", "Notes")


def register(count: int, file_format: str, road: str = "A") -> bytes:
    draw = random.Random(455)
    rows = (
        (
            f"BN/{number:05}",
            f"Invented bridge {number}",
            f"{road}{draw.randrange(9000, 9999)}",
            draw.choice(("River", "Railway", "Canal")),
            f"Parish {draw.randrange(400)}",
            f"SP {draw.randrange(10_000):04} {draw.randrange(10_000):04}",
            draw.choice(("Slab", "Beam and slab", "Culvert")),
            draw.randrange(1920, 2020),
            "Invented for measurement.",
        )
        for number in range(count)
    )
    return write_table("Structures", HEADINGS, rows, file_format)


def spanrate(home: Path, *arguments: str) -> tuple[float, float, float, str]:
    """Seconds elapsed, seconds of processor time, peak megabytes and the first line of output."""
    environment = {
        key: value for key, value in os.environ.items() if key not in ("DATABASE_URL", "REDIS_URL")
    }
    started = time.perf_counter()
    command = [sys.executable, "-m", "assessment.cli", *arguments]
    with subprocess.Popen(
        command, env={**environment, "SPANRATE_HOME": str(home)}, stdout=subprocess.PIPE
    ) as child:
        output = child.stdout.read().decode() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"spanrate {arguments[0]} failed")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak, output.partition("\n")[0]


@contextmanager
def another_writer(home: Path) -> Iterator[list[float]]:
    """How long each of its writes waited."""
    waits: list[float] = []
    done = threading.Event()

    def write() -> None:
        with closing(
            sqlite3.connect(home / "spanrate.sqlite3", timeout=90, isolation_level=None)
        ) as database:
            while not done.wait(0.05):
                started = time.perf_counter()
                database.execute("BEGIN IMMEDIATE")
                database.execute("COMMIT")
                waits.append(time.perf_counter() - started)

    thread = threading.Thread(target=write)
    thread.start()
    try:
        yield waits
    finally:
        done.set()
        thread.join()


def main() -> None:
    print(f"Import of structures (target for 50,000: {TARGET_SECONDS} s and {TARGET_MEGABYTES} MB)")
    for count in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            home = Path(folder)
            spanrate(home, "create-organisation", "Bench (invented)", "--administrator", "bench")
            for file_format, road, effect in (("csv", "A", "new"), ("xlsx", "B", "changed")):
                path = home / f"register.{file_format}"
                path.write_bytes(register(count, file_format, road))
                with another_writer(home) as waits:
                    seconds, busy, peak, said = spanrate(
                        home, "import", "structures", str(path), "--user", "bench"
                    )
                if f" {count:,} {effect}" not in said:
                    raise RuntimeError(f"expected {count:,} {effect}; found: {said}")
                case = f"{count:>6,} {effect:<8} from {file_format:<5}"
                figures = f"{seconds:6.1f} s ({busy:.1f} s of processor time){peak:6.0f} MB"
                print(f"  {case}{figures}; others wait {max(waits):.1f} s", flush=True)


if __name__ == "__main__":
    main()
