"""Run every comparison, print its table, and rewrite the tables and plots of docs/validation.md."""

import argparse
import re
import sys
from pathlib import Path

from engine.errors import InputError
from validation import corroded_beams, deep_beams, punching

DOCS = Path(__file__).parents[1] / "docs"


def with_table(page: str, name: str, table: str) -> str:
    marked = re.compile(rf"(?s)(<!-- {name} -->\n).*?(<!-- end -->)")
    page, count = marked.subn(lambda found: f"{found[1]}\n{table}\n\n{found[2]}", page)
    assert count == 1, f"The page has no place for {name}."
    return page


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds the public files")
    folder = parser.parse_args().data
    try:
        results = deep_beams.results(folder) | punching.results(folder) | corroded_beams.results(folder)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    page = (DOCS / "validation.md").read_text()
    for name, text in results.items():
        if name.endswith(".svg"):
            (DOCS / "validation" / name).write_text(text)
        else:
            page = with_table(page, name, text)
            print(f"\n{name}\n{text}")
    (DOCS / "validation.md").write_text(page)
    return 0


if __name__ == "__main__":
    sys.exit(main())
