"""Invented evidence for Mill Lane."""

import datetime
import json
from pathlib import Path

import pytest
from django.core.files.base import ContentFile

from assessment.evidence import decisions, defects, specimens, surveys
from assessment.ratings.freezing import freeze
from assessment.register.services import save_model
from engine.errors import InputError
from tests.support.world import bridge

EXPECTED = json.loads((Path(__file__).parents[2] / "cases" / "expected.json").read_text())
#: The cores of tests/cases/mill-lane-cored.yaml, and the pitting of mill-lane-corroded.yaml.
STRENGTHS = (44.5, 51.0, 47.5, 39.0, 54.5, 48.0)
PLACE = {"type": "local_corrosion", "bars": "main", "from_m": 3, "to_m": 5}
WEAK = (21, 24, 19, 23, 22)


def on(year):
    return datetime.date(year, 5, 1)


def pitting(year=2020, **changes):
    return {**PLACE, "recorded_on": on(year), "section_loss_pct": 25, **changes}


def listed(strengths):
    return [{"label": f"C{i}", "strength_mpa": each} for i, each in enumerate(strengths, 1)]


def add_cores(user, structure, strengths=STRENGTHS, location="Deck"):
    return specimens.create_set(user, structure, "cores", location=location, specimens=listed(strengths))


def add_steel(user, structure, strengths=(268, 281, 274, 259, 277), diameter_mm=32):
    return specimens.create_set(
        user, structure, "steel", diameter_mm=diameter_mm, specimens=listed(strengths)
    )


def adopt(user, test_set, **changes):
    test_set.refresh_from_db()
    usual = {"material": "deck-concrete", "method": "known_cov"}
    usual = usual if test_set.kind == "cores" else {"material": "mild-steel"}
    return decisions.adopt(
        user, test_set, version=test_set.version, **{"reason": "Sound.", **usual, **changes}
    )


def add_pitting(user, structure, year=2020, **changes):
    return defects.record_defect(user, structure, pitting(year, **changes))


def add_survey(user, structure, kind="carbonation", **changes):
    values = {"location": "Soffit", "surveyed_on": on(2020), "readings": [{"value": 12}, {"value": 18}]}
    return surveys.create_survey(user, structure, kind, **values | changes)


def certificate(name="certificate.pdf", text=b"Invented"):
    return ContentFile(b"%PDF-1.4\n% " + text + b"\n%%EOF\n", name)


def remodel(world, structure, *replacements, name="mill-lane"):
    structure.refresh_from_db()
    based_on = structure.current_revision.number
    save_model(world.assessor, structure, bridge(name, *replacements), based_on=based_on)


def refusal(structure):
    with pytest.raises(InputError) as caught:
        freeze(structure)
    return str(caught.value)


def cautions(structure):
    return [each["title"] for each in freeze(structure).snapshots["evidence"]["cautions"]]


def assert_rates_as(world, structure, case):
    """Expected values are those of tests/cases/expected.json, within its 0.5%."""
    expected = next(each for each in (EXPECTED, *EXPECTED.values()) if case in each)[case]
    rating = world.rate(structure)
    assert rating.level == expected["rating"]
    for level, values in expected["levels"].items():
        assert rating.factors[level] == pytest.approx(values["capacity_factor"], rel=0.005)
    return rating
