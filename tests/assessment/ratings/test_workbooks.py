"""The workbooks of a rating, from the command line, its page and the API."""

import io
import json
import zipfile

import pytest
import yaml

from assessment.cli.main import main
from assessment.ratings.models import Rating
from assessment.ratings.services import request_rating
from tests.engine.bridges import CASES, case, fixture
from tests.engine.export.solver import cells

EXPECTED = json.loads((CASES / "expected.json").read_text())["mill-lane.yaml"]["levels"]


def column(sheet, heading):
    return [row[sheet[0].index(heading)] for row in sheet[1:]]


def test_the_command_writes_both(tmp_path, capsys):
    path, tables, model = (tmp_path / each for each in ("bridge.yaml", "tables.xlsx", "model.xlsx"))
    path.write_text(yaml.safe_dump(case() | {"name": "=1+1", "reference": "007"}))
    assert main(["rate", str(path), "--json", "--tables", str(tables), "--saf", str(model)]) == 0
    result, book = json.loads(capsys.readouterr().out), cells(tables.read_bytes())
    factors = dict(zip(result["levels"], column(book["Levels"], "Factor"), strict=False))
    for level, expected in EXPECTED.items():
        assert factors[level] == pytest.approx(expected["capacity_factor"], rel=0.005)
    assert (dict(book["Rating"])["Name"], dict(book["Rating"])["Reference"]) == ("=1+1", "007")
    sheets = [*result["calculations"].values(), result["statics"]]
    values = ["" if step["value"] is None else step["value"] for each in sheets for step in each["steps"]]
    assert column(book["Calculation steps"], "Value") == pytest.approx(values)
    rows = sum(len(table["rows"]) for each in sheets for table in each["tables"])
    assert column(book["Calculation tables"], "Line").count("Row") == rows
    levels = (*result["levels"].values(), *result["fire_engines"].values())
    assert len(book["Checks"]) - 1 == sum(len(each["members"]) for each in levels)
    assert column(book["Reactions"], "Greatest, kN")[0] == result["reactions"][0]["permanent_kn"][1]
    assert "StructuralCurveMember" in cells(model.read_bytes())
    for each in (tables, model):
        archive = zipfile.ZipFile(io.BytesIO(each.read_bytes()))
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


@pytest.mark.slow
def test_the_tables_hold_every_deck_and_element(tmp_path, capsys):
    path, tables = tmp_path / "bridge.yaml", tmp_path / "tables.xlsx"
    path.write_text(yaml.safe_dump(fixture("whole-bridge")))
    assert main(["rate", str(path), "--json", "--tables", str(tables)]) == 0
    result, book = json.loads(capsys.readouterr().out), cells(tables.read_bytes())
    parts = {each["title"] for each in result["decks"]} | {
        e["name"] for e in result["elements"] if e["cases"]
    }
    assert {*column(book["Checks"], "Part")} == parts
    assert column(book["Calculation steps"], "Symbol").count("M_total") == len(result["decks"])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--saf", "a.csv"], "ends in .xlsx"),
        (["--tables", "a.xlsx", "--saf", "a.xlsx"], "the file of --tables"),
        (["--saf-deck", "1"], "--saf, which is missing"),
        (["--tables", "b.xlsx", "--saf", "a.xlsx", "--saf-deck", "2"], "there is no deck 2"),
    ],
)
def test_a_refusal_writes_nothing(flags, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["rate", str(CASES / "mill-lane.yaml"), *flags]) != 0
    assert message in capsys.readouterr().err and not [*tmp_path.iterdir()]


def test_the_page_and_the_api_give_both(world, structure, api, login, run_jobs):
    request_rating(world.assessor, structure, with_pdf=False)
    run_jobs()
    url, browser, client = f"/ratings/{Rating.objects.get().pk}/", login(world.viewer), api(world.viewer)
    page = browser.get(url).text
    for name, sheet in (("tables", "Levels"), ("saf", "StructuralLoadCombination")):
        assert f'href="{url}{name}/"' in page
        shown, sent = browser.get(f"{url}{name}/"), client.get(f"/api/v1{url}{name}/")
        assert sheet in cells(shown.content) and cells(shown.content) == cells(sent.content)
    for deck in ("2", "x"):
        assert client.get(f"/api/v1{url}saf/", {"deck": deck}).status_code == 400
    assert "there is no deck 2" in browser.get(f"{url}decks/2/saf/", follow=True).text
