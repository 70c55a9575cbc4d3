"""Forms and endpoints with good and bad input."""

from assessment.demo import stock
from assessment.evidence import specimens
from assessment.evidence.models import Decision, Defect, Survey, TestSet
from assessment.ratings.freezing import freeze
from tests.assessment.evidence.support import PLACE, STRENGTHS, add_cores, assert_rates_as, listed


def table(*rows, **others):
    cells = {f"{i}-{key}": value for i, row in enumerate(rows) for key, value in {"label": "", **row}.items()}
    return {"version": 1, **cells, **others}


def test_faults_in_the_specimen_table_stand_beside_their_rows(world, structure, login):
    url, client = f"/structures/{structure.pk}/test-sets/new/cores/", login(world.asset_manager)
    rows = [{"label": "A", "strength_mpa": "40"}, {}, {"label": "<b>", "measured_mpa": "41"}]
    page = client.post(url, table(*rows, {"label": "C", "strength_mpa": "40", "measured_mpa": "38"}))
    assert page.context["grid"].errors == {
        (2, ""): ["a measured strength needs diameter and length as tested, so it can be corrected"],
        (3, ""): ["give either the corrected strength or the measured one"],
    }
    assert 'value="&lt;b&gt;"' in page.text
    assert len(client.post(url, table(*rows, more="")).context["grid"].cells) == 13
    assert not TestSet.objects.exists()
    rows[2] |= {"diameter_mm": "100", "length_mm": "100", "bars": "12 @ 30", "axial_bar": "true"}
    assert client.post(url, table(*rows)).status_code == 302
    assert TestSet.objects.get().specimens[1]["bars"] == [{"diameter_mm": 12, "end_distance_mm": 30}]


def test_editing_the_table_keeps_exclusions_and_refuses_a_stale_page(world, structure, login):
    cores = add_cores(world.assessor, structure)
    specimens.set_exclusion(world.assessor, cores, version=1, label="C4", reason="Cracked.")
    url, client = f"/test-sets/{cores.pk}/edit/", login(world.asset_manager)
    data = table(*listed([*STRENGTHS, 46]), location="Deck")
    assert "Someone else has changed" in client.post(url, data).text
    assert client.post(url, data | {"version": 2}).status_code == 302
    cores.refresh_from_db()
    assert (len(cores.specimens), cores.specimens[3]["excluded"]) == (7, "Cracked.")


def test_trying_assumptions_saves_nothing(world, structure, login):
    url, client = add_cores(world.assessor, structure).get_absolute_url(), login(world.assessor)
    trial = {"version": 1, "recalculate": ""}
    assert "needs at least 10 cores" in client.post(url, trial | {"volume_m3": 500}).text
    assert "out of range" in client.post(url, trial | {"cov": 20}).text
    assert not Decision.objects.exists()


def test_a_defects_form_speaks_in_its_own_labels(world, structure, login):
    url = f"/structures/{structure.pk}/defects/new/local_corrosion/"
    data = PLACE | {"version": 1, "label": "D1", "recorded_on": "2020-05-01"}
    client = login(world.assessor)
    assert "“Section loss (%)”, “Measured bar” or “Measured pit”" in client.post(url, data).text
    assert "pit.width_mm" in client.post(url, data | {"pit.depth_mm": 6}).context["form"].errors
    client.post(url, data | {"pit.depth_mm": 6, "pit.width_mm": 10})
    assert Defect.objects.get().data["pit"] == {"depth_mm": 6, "width_mm": 10}


def test_typed_and_pasted_readings_make_one_survey(world, structure, login):
    data = table({"value": "30"}, location="Soffit", surveyed_on="2020-05-01")
    url, client = f"/structures/{structure.pk}/surveys/new/cover/", login(world.asset_manager)
    assert "reading 2: 900 is out of range" in client.post(url, data | {"pasted": "35\n900"}).text
    client.post(url, data | {"pasted": "35\n41"})
    assert [each["value"] for each in Survey.objects.get().readings] == [30, 35, 41]


def test_mill_lane_through_the_api(world, structure, api):
    client, base = api(world.assessor), f"/api/v1/structures/{structure.pk}"
    bad = client.post(f"{base}/test-sets/", {"kind": "cores", "specimens": listed([40, 400])})
    assert bad.json()["error"]["problems"][0]["field"] == "specimens[1].strength_mpa"
    cores = client.post(f"{base}/test-sets/", {"kind": "cores", "specimens": listed(STRENGTHS)}).json()
    url = f"/api/v1/test-sets/{cores['id']}"
    assert "3.1.7" in client.get(f"{url}/statistics/?volume_m3=900").json()["estimates"][0]["unavailable"]
    choice = {"material": "deck-concrete", "method": "known_cov", "reason": "Sound."}
    assert client.post(f"{url}/adopt/", choice | {"version": 9}).status_code == 409
    assert client.post(f"{url}/adopt/", choice | {"version": 1}).status_code == 201
    entry = PLACE | {"recorded_on": "2020-05-01", "section_loss_pct": 25, "label": "D1"}
    client.post(f"{base}/defects/", {"entry": entry})
    assert [(e["state"], e["entry"]) for e in client.get(f"{base}/defects/").json()["results"]] == [
        ("open", entry)
    ]
    assert client.get(f"{base}/evidence/").json() == {"stops": [], "cautions": []}
    assert_rates_as(world, structure, "mill-lane-corroded.yaml")


def test_the_demonstration_evidence_can_be_rated_and_leaves_mill_lane_alone(db):
    kept = {name: freeze(each).snapshots["evidence"] for name, each in stock.load().structures.items()}
    assert not any(kept["mill-lane"].values())
    states = [each["state"] for each in kept["three-span-tee"]["defects"]]
    assert states == ["superseded", "superseded", "open", "repaired"]
    assert {each["kind"] for one in kept.values() for each in one["surveys"]} == set(Survey.Kind.values)
