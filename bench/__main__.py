"""Run the benchmarks that are named, or all of them, each in a process of its own."""

import os
import pkgutil
import subprocess
import sys

import bench


def main() -> int:
    known = [each.name for each in pkgutil.iter_modules(bench.__path__) if not each.name.startswith("_")]
    names = sys.argv[1:] or known
    if unknown := [name for name in names if name not in known]:
        print(
            f"There is no benchmark named {', '.join(unknown)}; expected {', '.join(known)}.", file=sys.stderr
        )
        return 2
    failed = False
    for name in names:
        print(f"\n== {name} ==", flush=True)
        command = [sys.executable, "-c", f"from bench.{name} import main; main()"]
        failed |= (
            subprocess.run(command, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}, check=False).returncode
            != 0
        )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
