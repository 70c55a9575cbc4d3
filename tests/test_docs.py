"""The manual's links lead somewhere, every page is linked from the README, and its tables of keys are current."""

import re
from pathlib import Path

import pytest

from harness import key_tables

ROOT = Path(__file__).parents[1]
README, PAGES = ROOT / "README.md", sorted(ROOT.glob("docs/**/*.md"))


def links(page):
    for path, heading in re.findall(r"\]\(([^)#:\s]*)#?([^):\s]*)\)", page.read_text()):
        yield (page.parent / path).resolve() if path else page, heading


def anchors(page):
    titles = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in titles}


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda each: each.name)
def test_links_lead_somewhere(page):
    assert not [
        (target.name, heading)
        for target, heading in links(page)
        if not target.exists() or (heading and heading not in anchors(target))
    ]


def test_the_readme_lists_every_page():
    assert set(PAGES) <= {target for target, _ in links(README)}


def test_the_tables_of_keys_are_current():
    assert key_tables.PAGE.read_text(encoding="utf-8") == key_tables.page(), "Run `make keys`."
