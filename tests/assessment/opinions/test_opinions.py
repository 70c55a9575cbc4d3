"""Second opinions through the pages, the API and the command line."""

import hashlib
import json
import subprocess

import pytest
import yaml

from assessment.cli.main import main
from assessment.evidence import specimens
from assessment.opinions.models import OpinionReport
from assessment.register import services as register
from engine.bridge import bridge_from_data
from reports.verification import verify
from tests.engine.bridges import CASES
from tests.support.opinions import inquisitive


@pytest.fixture
def rated(world):
    return world.rate(
        register.create_from_bridge(world.assessor, world.owner, bridge_from_data(inquisitive()))
    )


def words(pdf):
    return " ".join(
        subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)
        .stdout.decode()
        .split()
    )


def test_the_rating_has_a_chart_and_the_page_has_every_answer(world, rated, login):
    client = login(world.viewer)
    chart = f"/ratings/{rated.pk}/opinions/chart/?level=18t"
    assert f'hx-get="{chart}"' in client.get(f"/ratings/{rated.pk}/?level=18t").text
    assert "Resistance in kNm, against a demand" in client.get(chart).text
    page = client.get(f"/ratings/{rated.pk}/opinions/").text
    for text in (
        "Crack width",
        "Stress limits",
        "Time effects",
        "Fatigue",
        "Load test",
        "Nationally determined",
        "&lt;b&gt;midspan",
    ):
        assert text in page
    assert "<b>midspan" not in page
    assert "Write the report" not in page
    assert "Hong Kong 2013" in client.get(f"/structures/{rated.structure_id}/section-checks/").text


def test_the_api_gives_the_same_and_refuses_bad_input(world, rated, api):
    client, path = api(world.viewer), f"/api/v1/ratings/{rated.pk}/opinions/"
    found = client.get(path, {"codes": "hk2013", "level": "26t"}).json()
    assert [(each["loading"], len(each["opinions"])) for each in found["comparisons"]] == [("26 t", 1)]
    assert found["comparisons"][0]["resistance"] == rated.outcome.levels["26t"].resistance
    assert {each["topic"] for each in found["answers"]} == {"Crack width", "Load test"}
    assert len(client.get(path).json()["comparisons"]) == len(rated.all_levels)
    for query, status in (
        ({"codes": "aci"}, 400),
        ({"codes": "\0"}, 400),
        ({"codes": ","}, 400),
        ({"level": "99t"}, 404),
    ):
        assert client.get(path, query).status_code == status
    for body in ({"codes": ["ec2"]}, {"codes": 1e308}, []):
        assert api(world.checker).post(f"{path}reports/", body, format="json").status_code == 400
    checks = client.get(f"/api/v1/structures/{rated.structure_id}/section-checks/").json()["checks"]
    assert list(next(iter(checks.values()))["comparisons"]) == ["ec2", "mc90", "hk2013"]


def test_outsiders_see_nothing_and_viewers_queue_nothing(world, rated, login):
    outsider, here = login(world.outsider), f"/ratings/{rated.pk}/opinions/"
    for prefix in ("", "/api/v1"):
        for path in (here, f"{here}reports/1/", f"/structures/{rated.structure_id}/section-checks/"):
            assert outsider.get(prefix + path).status_code == 404
        assert outsider.post(f"{prefix}{here}reports/", {"codes": "ec2"}).status_code == 404
        assert login(world.viewer).post(f"{prefix}{here}reports/", {"codes": "ec2"}).status_code == 403


def test_a_checker_gets_a_report_with_the_appendix_and_the_rating_stands(world, rated, login, run_jobs):
    client, path = login(world.checker), f"/ratings/{rated.pk}/opinions/reports/"
    assert "at least one" in client.post(path, follow=True).text
    assert (
        client.post(path, {"codes": ["mc90", "ec2"]}).url == client.post(path, {"codes": ["ec2", "mc90"]}).url
    )
    run_jobs()
    report = OpinionReport.objects.get()
    pdf = client.get(report.get_absolute_url()).content
    assert hashlib.sha256(pdf).hexdigest() == report.pdf_hash
    text = words(pdf)
    assert all(each in text for each in ("Second opinions", "uncorroded steel", rated.result_hash[:16]))
    assert "Hong Kong" not in text
    assert verify(pdf).agrees
    assert rated.structure.ratings.get().result_hash == rated.result_hash


def test_the_file_can_put_the_appendix_in_every_report(world, rating):
    from assessment.ratings.report import report_context

    asking = inquisitive("B-2", in_report=True)
    other = world.rate(register.create_from_bridge(world.assessor, world.owner, bridge_from_data(asking)))
    assert report_context(rating).opinions is None
    assert report_context(other).opinions.codes == ("ec2", "mc90", "hk2013")


@pytest.mark.parametrize(("grade", "verdict"), [(32, "pass"), (32.1, "fail")])
def test_the_lowest_core_needs_three_quarters_of_the_grade(world, structure, api, grade, verdict):
    cores = specimens.create_set(
        world.assessor,
        structure,
        "cores",
        specimens=[{"label": f"C{e}", "strength_mpa": e} for e in (24, 33, 36)],
    )
    found = api(world.viewer).get(f"/api/v1/test-sets/{cores.pk}/acceptance/", {"grade_mpa": grade}).json()
    assert (found["verdict"], found["lowest_mpa"], found["mean_mpa"]) == (verdict, 24, 31)


def test_a_sets_page_judges_it_against_the_models_grade(world, structure, login, api):
    cores = specimens.create_set(
        world.assessor,
        structure,
        "cores",
        specimens=[{"label": f"C{e}", "strength_mpa": e} for e in (25, 25.5, 26)],
    )
    client, path = login(world.viewer), cores.get_absolute_url()
    grade = structure.current_revision.data["materials"]["deck-concrete"]["fcu_mpa"]
    assert f"Meets grade {grade}" in client.get(path).text
    # The mean of 25.5 is exactly 85% of grade 30.
    assert [
        client.get(path, {"grade_mpa": e}).context["acceptance"]["result"].verdict for e in (30, 30.1)
    ] == ["pass", "fail"]
    assert "20 to 100 MPa" in client.get(path, {"grade_mpa": 15}).text
    assert "is not a number" in client.get(path, {"grade_mpa": "nan"}).text
    assert (
        api(world.viewer).get(f"/api/v1/test-sets/{cores.pk}/acceptance/", {"grade_mpa": "nan"}).status_code
        == 400
    )
    assert api(world.outsider).get(f"/api/v1/test-sets/{cores.pk}/acceptance/").status_code == 404


def test_check_compare(capsys):
    path = str(CASES / "sections.yaml")
    assert main(["check", path, "--compare", "ec2,mc90,hk2013", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["checks"]["slab"]["comparisons"]
    assert [round(each["shear_resistance_kn"]) for each in found.values()] == [221, 221, 251]
    # Its bars are of mild steel, which is outside the Eurocode's range.
    assert [each["moment_resistance_knm"] is None for each in found.values()] == [True, False, False]
    assert main(["check", path, "--compare", "all", "--working"]) == 0
    assert "Nationally determined: the recommended value" in capsys.readouterr().out
    assert main(["check", path, "--compare", "aci"]) == 2
    assert "expected codes from ec2, mc90, hk2013" in capsys.readouterr().err


def test_rate_compare(tmp_path, capsys):
    (path := tmp_path / "bridge.yaml").write_text(yaml.safe_dump(inquisitive()))
    assert main(["rate", str(path), "--compare", "all", "--working"]) == 0
    assert "Damage from each cycle" in capsys.readouterr().out
    assert main(["rate", str(path), "--compare", "hk2013", "--json", "--pdf", str(tmp_path / "r.pdf")]) == 0
    assert json.loads(capsys.readouterr().out)["second_opinions"]["codes"] == ["hk2013"]
    assert "Recovery after the second loading" in words((tmp_path / "r.pdf").read_bytes())


def test_strength_gives_the_acceptance_of_cores(capsys):
    path = str(CASES / "cores.csv")
    assert main(["strength", path, "--design-strength", "30", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["hk2013_acceptance"]["mean_limit_mpa"] == 25.5
    assert main(["strength", path, "--design-strength", "15"]) == 0
    assert "No verdict" in capsys.readouterr().out
