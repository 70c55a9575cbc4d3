"""Parse the command line, run one command, and turn bad input into exit status 2."""

import argparse
import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence

from assessment.cli import commands
from engine.errors import InputError, SolverError
from engine.version import VERSION

BAD_INPUT = 2


def build_parser(chosen: str) -> argparse.ArgumentParser:
    """With only the command that was chosen, if there is one of that name."""
    parser = argparse.ArgumentParser(
        prog="spanrate", description="Assess concrete highway bridges to DMRB CS 455."
    )
    parser.add_argument("--version", action="version", version=f"spanrate {VERSION}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    every = {e.name.rstrip("_").replace("_", "-"): e.name for e in pkgutil.iter_modules(commands.__path__)}
    for name in [chosen] if chosen in every else every:
        module = importlib.import_module(f"{commands.__name__}.{every[name]}")
        summary = (module.__doc__ or "").strip()
        subparser = subparsers.add_parser(name, help=summary.partition("\n")[0], description=summary)
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    # The arrays are too small to gain from threads, and most objects that a command makes last as long as it does.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding.lower() != "utf-8":
        # Results hold Greek letters and users' names, which a narrow locale could not print.
        sys.stdout.reconfigure(encoding="utf-8")
    words = sys.argv[1:] if argv is None else argv
    args = build_parser(words[0] if words else "").parse_args(words)
    try:
        status: int = args.run(args)
    except InputError as error:
        source = getattr(args, "file", None)
        for problem in error.problems:
            print(f"{source or 'spanrate'}: {problem}", file=sys.stderr)
    except SolverError as error:
        print(f"spanrate: no result: {error}", file=sys.stderr)
    except BrokenPipeError:
        return 0
    except OSError as error:
        print(f"{error.filename or 'spanrate'}: {error.strerror or error}", file=sys.stderr)
    else:
        return status
    return BAD_INPUT
