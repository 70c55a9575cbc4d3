"""The commands that need no database, against cases/expected.json."""

import json
import subprocess
import sys

import pytest

from assessment.cli.main import main
from engine.loading import default_loading, dump_loading
from tests.engine.bridges import CASES

EXPECTED = json.loads((CASES / "expected.json").read_text())


def run(capsys, *words):
    status = main([str(word) for word in words])
    return status, *capsys.readouterr()


def assert_holds(found, expected):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value)
    else:
        assert found == (expected if isinstance(expected, str) else pytest.approx(expected, rel=0.005))


@pytest.mark.parametrize("name", EXPECTED)
def test_every_worked_case(name, capsys):
    command = {"sections.yaml": "check", "cores.csv": "strength"}.get(name, "rate")
    status, out, _ = run(capsys, *(name.split() if " " in name else [command, CASES / name]), "--json")
    assert status == 0
    assert_holds(json.loads(out), EXPECTED[name])


def test_a_rating_for_people(capsys):
    status, out, _ = run(capsys, "rate", CASES / "mill-lane.yaml", "--working")
    assert status == 0
    for words in ("Rating: 18 t", "0.935  fail", "The loading is unconfirmed", "Not assessed", "[Eq 5.2.2b]"):
        assert words in out


def test_checks_for_people(capsys):
    status, out, _ = run(capsys, "check", CASES / "sections.yaml", "--working")
    assert status == 0
    assert "263.3" in out
    assert "[Eq 8.18.1b]" in out


def test_another_loading_set_is_used(capsys, tmp_path):
    (tmp_path / "set.yaml").write_text(
        dump_loading(default_loading()).replace(
            "traffic: {status: second-hand, source: BD 37, value: 1.5}",
            "traffic: {status: corrected, source: Test, value: 3}",
        )
    )
    _, out, _ = run(capsys, "rate", CASES / "mill-lane.yaml", "--loading", tmp_path / "set.yaml", "--json")
    assert json.loads(out)["levels"]["18t"]["capacity_factor"] == pytest.approx(1.117 / 2, abs=1e-3)


def test_a_fault_that_the_engine_finds_has_its_line(capsys, tmp_path):
    (tmp_path / "a.yaml").write_text((CASES / "mill-lane-cored.yaml").read_text().replace("44.5, 51.0, ", ""))
    status, out, error = run(capsys, "rate", tmp_path / "a.yaml", "--json")
    assert (status, out) == (2, "")
    assert "a.yaml: line 11, materials.deck-concrete.cores" in error
    assert "3.1.6" in error


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["rate", CASES / "sections.yaml"], "a rating needs a deck"),
        (["rate", CASES / "absent.yaml"], "No such file"),
        (["check", CASES], "Is a directory"),
        (["rate", CASES / "mill-lane.yaml", "--loading", CASES / "cores.csv"], "in the loading set"),
        (["rate", CASES / "mill-lane.yaml", "--pdf", CASES / "mill-lane.yaml"], "the bridge file itself"),
        (["envelope", "--spans", "15000", "--axles", "100"], "span 1 is 15000"),
        (["envelope", "--spans", "15", "--axles", "100,abc", "--spacings", "2"], "axle 2 is abc"),
        (["envelope", "--spans", "15", "--axles", "100,nan", "--spacings", "2"], "axle 2 is nan"),
        (["envelope", "--spans", "15", "--axles", "100,50"], "2 axles need 1 spacings; found 0"),
        (["envelope", "--spans", "15", "--axles", "100", "--at", "16"], "position 1 is 16"),
    ],
)
def test_bad_input_exits_with_2_and_says_why(words, message, capsys):
    status, out, error = run(capsys, *words)
    assert (status, out) == (2, "")
    assert message in error


def test_rating_with_a_report_needs_neither_django_nor_a_home(tmp_path):
    script = "import sys; from assessment.cli.main import main; main(sys.argv[1:]); assert 'django' not in sys.modules"
    words = ["rate", CASES / "mill-lane.yaml", "--pdf", tmp_path / "out.pdf"]
    subprocess.run([sys.executable, "-c", script, *words], check=True, capture_output=True)
    assert [path.name for path in tmp_path.iterdir()] == ["out.pdf"]
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")


def test_the_schema_is_published(capsys):
    assert "materials" in json.loads(run(capsys, "schema")[1])["required"]


def test_the_effects_of_each_load_at_one_place(capsys):
    """The corner of the box takes wL² / 12 / (1 + k)."""
    status, out, _ = run(capsys, "analyse", CASES / "box-culvert.yaml", "--at", "0,2.85", "--json")
    assert status == 0
    assert_holds(
        json.loads(out)["loads"]["services"], {"moment_knm": -1.501, "shear_kn": 4.3, "reaction_kn": 8.6}
    )
    assert "-58.362" in run(capsys, "analyse", CASES / "suspended-span.yaml", "--at", "12")[1]
    for name, place, words in (
        ("box-culvert", "2,1.4", "from the centre line"),
        ("suspended-span", "50", "off the deck"),
    ):
        status, _, errors = run(capsys, "analyse", CASES / f"{name}.yaml", "--at", place)
        assert status == 2 and words in errors
