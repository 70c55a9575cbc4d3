"""A renamed test must not drop out of its tier unnoticed."""

from pathlib import Path

from tests.tiers import KEPT, SLOW, is_slow


def test_every_entry_names_something():
    def exists(entry):
        file, _, test = entry.partition("::")
        path = Path(__file__).parent / file
        return path.exists() and (not test or f"def {test.partition('[')[0]}(" in path.read_text())

    assert [each for each in (*SLOW, *KEPT) if not exists(each)] == []


def test_a_folder_is_slow_but_for_what_is_kept():
    assert is_slow("tests/browser/test_editor.py::test_anything[1]")
    journey = "test_an_assessor_enters_a_bridge_rates_it_and_downloads_the_report[alone]"
    assert not is_slow(f"tests/browser/test_rating_journey.py::{journey}")
    assert not is_slow("tests/browsers.py::test_anything")
