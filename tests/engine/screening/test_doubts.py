"""Screening refers a bridge on the words of a notice, so rewording one must not let a vehicle through."""

import importlib
from collections import defaultdict

import pytest

from engine.record import wording
from engine.screening.verdict import is_doubt

DOUBTS = {
    "statements": "model-2 uplift lateral-stability",
    "beams.statements": "interface-shear beam-torsion",
    "details.statements": "no-outside-result",
    "elements.statements": "element-model-2",
    "grillage.statements": "voided-deck infill infill-twisting lane-load-level",
    "prestress.statements": "bounds",
    "substructure.statements": "bearing-lifts tie-bending",
}


def notice(module, key):
    statements = importlib.import_module(f"engine.rating.{module}")._STATEMENTS
    return wording({key: tuple(each.format_map(defaultdict(str)) for each in statements[key])})(key)


@pytest.mark.parametrize("module", DOUBTS)
def test_checks_that_could_govern_are_doubts(module):
    assert [key for key in DOUBTS[module].split() if not is_doubt(notice(module, key))] == []


def test_what_every_line_beam_leaves_out_is_not():
    assert not any(is_doubt(notice("statements", key)) for key in ("substructure", "loads-on-top"))
