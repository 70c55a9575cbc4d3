"""Print the JSON Schema of the bridge file."""

import argparse
import json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command takes none."""


def run(args: argparse.Namespace) -> int:
    from engine.bridge import json_schema

    print(json.dumps(json_schema(), indent=1, ensure_ascii=False))
    return 0
