import datetime
import hashlib
import io

import pytest
from django.db import DatabaseError, connection, transaction
from django.test.utils import CaptureQueriesContext
from pypdf import PdfReader

from assessment.accounts.models import Role
from assessment.approval import substandard
from assessment.approval.models import Capacity
from assessment.audit.models import AuditEntry
from assessment.jobs.models import Job
from assessment.register import services as register
from assessment.register.models import Structure
from assessment.screening import routes
from assessment.screening.access import structures_named
from assessment.screening.models import Preparation, Screening
from assessment.screening.services import Notification, request_screening
from bench._stock import ALL_APPROVED, generate
from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.rating import rate
from tests.assessment.approval.steps import undone
from tests.engine import decks
from tests.engine.reference import Deck
from tests.support.world import bridge


def finding(screening):
    return screening.decisions.get().finding


def rating_for(data, tonnes):
    vehicle = {"name": "v", "axles_kn": [tonnes * 9.80665] * 2, "spacings_m": [3]}
    traffic = data.get("traffic", {}) | {"own_vehicles": [vehicle]}
    return rate(bridge_from_data(data | {"traffic": traffic})).special_vehicles["v"]


def test_pass_and_fail_follow_the_approved_model(world, structure, approve, screen):
    data = approve(structure).current_revision.data
    full, light = rating_for(data, 4), finding(screen(structure))
    assert light["verdict"] == "pass"
    assert 0.99 * full.reserve_factor <= light["reserve_factor"] <= full.reserve_factor
    assert "Bearings and substructure" in light["not_assessed"]
    assert light["notes"] == ["It is sub-standard, with no interim measure in force."]
    tonnes = round(4 * full.cases[3].capacity_factor / 1.02, 2)
    heavy = finding(screen(structure, axles=f"2x{tonnes}t"))
    assert (heavy["verdict"], heavy["check"]) == ("fail", "Sagging moment")
    condition = heavy["conditions"][0]
    kept = screen(
        structure, axles=f"2x{tonnes}t", low_speed=condition["low_speed"], no_other_traffic=condition["alone"]
    )
    assert (kept.verdict, condition["low_speed"]) == ("pass", True)
    assert AuditEntry.objects.filter(action="screening.made").count() == 3
    assert Job.objects.filter(kind="screening").count() == 1
    lorry = Notification("6, 10.5, 5, 3 x 7.5 t", "2.8 1.3 4.7 1.35 1.35")
    for level, words in (("normal_traffic", "covers a lawful lorry"), ("7.5t", "not every lawful lorry")):
        Capacity.objects.update(level=level)
        found = finding(request_screening(world.assessor, lorry, structures=[structure.pk]))
        assert (found["verdict"], words in " ".join(found["notes"])) == ("fail", True)


def test_a_structure_that_joins_the_route_while_the_job_waits_is_screened(
    world, structure, approve, run_jobs
):
    route = routes.create_route(world.assessor, name="North", structures=[approve(structure).pk])
    request_screening(world.assessor, Notification("4t"), route=route)
    routes.update_route(world.assessor, route, version=1, name="North", structures=[world.add_structure().pk])
    run_jobs()
    assert list(Screening.objects.get().decisions.values_list("verdict", flat=True)) == ["pass", "refer"]


def test_approval_prepares_the_deck(world, structure, approve, run_jobs, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        approve(structure)
    run_jobs()
    assert isinstance(
        request_screening(world.assessor, Notification("4t"), structures=[structure.pk]), Screening
    )


def test_without_an_approved_model_it_is_referred(world, structure, rating, screen):
    made = screen(world.add_structure(), structure)
    assert [
        (each.verdict, each.finding["reserve_factor"], *each.finding["reasons"])
        for each in made.decisions.all()
    ] == [
        ("refer", None, "It has no structural model."),
        ("refer", None, "Its model has no approved rating."),
    ]


def test_an_outdated_rating_is_referred(world, structure, approve, screen):
    assert screen(approve(structure)).verdict == "pass"
    Structure.objects.all().mark_inputs_changed()
    Preparation.objects.update(format=0, deck=b"of an older kind")
    assert screen(structure).verdict == "pass"
    today = datetime.date.today()
    for model, change, words in (
        (Capacity, {"review_on": today}, "due for review"),
        (Capacity, {"engine_version": "0.0.1"}, "engine 0.0.1"),
        (Structure, {"now_fails": "SV80"}, "a later rating is lower"),
    ):
        with undone():
            model.objects.update(**change)
            found = finding(screen(structure))
            assert (found["verdict"], words in found["reasons"][0]) == ("refer", True)
    register.save_model(world.assessor, structure, bridge("mill-lane-corroded"), based_on=1)
    for axles in ("4t 4t", "90t 90t"):
        found = finding(screen(structure, axles=axles))
        assert (found["verdict"], found["reserve_factor"]) == ("refer", None)
        assert "has changed" in found["reasons"][0]


def test_interim_measures(world, structure, approve, screen):
    record = approve(structure).sub_standard_records.get()
    assert screen(structure).verdict == "pass"
    for kind, limit, verdict, words in (
        ("weight_limit", "18t", "pass", "within its weight limit of 18 t"),
        ("weight_limit", "7.5t", "refer", "over its weight limit of 7.5 t"),
        ("propping", "", "refer", "in force: propping"),
        ("closure", "", "fail", "closed to traffic"),
    ):
        with undone():
            substandard.add_measure(
                world.asset_manager, record, version=1, kind=kind, limit=limit, description="Invented."
            )
            found = finding(screen(structure))
            assert (found["verdict"], found["reserve_factor"] > 1) == (verdict, True)
            assert words in " ".join(found["reasons"] + found["notes"])
            Capacity.objects.update(review_on=datetime.date.today())
            assert screen(structure).verdict == ("fail" if kind == "closure" else "refer")


def added(world, data):
    return register.create_from_bridge(
        world.assessor, world.owner, bridge_from_data(data | {"reference": "G", "name": "G"})
    )


def test_a_grillage_is_rated_for_the_vehicle_in_a_job(world, approve, screen):
    data = decks.slab(spans=(4,), width=3.2, members=3)
    found = finding(screen(approve(added(world, data))))
    assert found["reserve_factor"] == pytest.approx(rating_for(data, 4).reserve_factor, abs=0.002)
    assert Job.objects.filter(kind="screening", state="succeeded").count() == 1


def test_a_check_that_could_govern_and_was_not_made_refers(world, approve, screen):
    lifting = approve(added(world, Deck([3, 8], 6000, 6000, 100, 900, 0.1).data()))
    found = finding(screen(lifting, axles="1t 1t", no_other_traffic=True))
    assert (found["verdict"], found["reserve_factor"] > 1) == ("refer", True)
    assert found["reasons"] == [
        "The vehicle may lift the deck off its supports at 0 m.",
        "The rating may be too high: Uplift at supports.",
    ]


def test_a_record_never_changes(world, structure, screen, login):
    route = routes.create_route(world.asset_manager, name="North", structures=[structure.pk])
    made = screen(route=route)
    routes.delete_route(world.asset_manager, route, version=1)
    Structure.objects.update(name="Renamed")
    page = login(world.viewer).get(made.get_absolute_url()).text
    assert "North" in page
    assert "Renamed" not in page
    for table in ("screening", "decision"):
        with pytest.raises(DatabaseError), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(f"UPDATE screening_{table} SET verdict = 'pass'")


def test_the_pdf_names_every_structure_and_holds_the_whole_record(world, screen, login, monkeypatch):
    monkeypatch.setattr("reports.screening.MOST_ROWS", 30)
    many = [world.add_structure(f"T{n:02}", name="<b>A very long name " * 9) for n in range(47)]
    made = screen(*many, title="=<i>Load</i>", axles="4250 4250 kg")
    pdf = PdfReader(io.BytesIO(login(world.viewer).get(f"/screenings/{made.pk}/record.pdf").content))
    text = " ".join(page.extract_text() for page in pdf.pages)
    assert all(words in text for words in ("=<i>Load</i>", "17 besides", "8.5 t (83 kN)", "4250, 4250"))
    assert [each.reference for each in many if each.reference not in text] == []
    assert hashlib.sha256(pdf.attachments["screening.json"][0]).hexdigest() == made.hash
    assert (
        login(world.viewer).get(f"/screenings/{made.pk}/record.csv").text.count("no structural model") == 47
    )


def test_nothing_that_is_pasted_is_passed_over(world):
    a, b, c = (world.add_structure(f"K/{each}", name=f"Mill, {each}").pk for each in "abc")
    for text in ("K/a\tK/b\tK/c", "\tK/a\n\nk/b;\t\tK/c", f"K/a\tMill, a\nK/b #{b}, K/c\tmill, c"):
        assert structures_named(world.assessor, text) == [a, b, c]
    for text, words in (("\nK/a\tK/d", "line 2: .* “K/d”"), ("K/a\tMill, b", "line 1: .* “Mill”")):
        with pytest.raises(InputError, match=words):
            structures_named(world.assessor, text)


def test_screening_again_keeps_every_structure_and_takes_those_gained(world, screen, login):
    a, b, c = (world.add_structure(each) for each in ("A", "B", "C"))
    manager, client = world.asset_manager, login(world.asset_manager)

    def screened_again(earlier, warning):
        assert warning in client.get(earlier.get_absolute_url()).text
        page = client.get(f"/screenings/new/?again={earlier.pk}")
        assert warning in page.text
        client.post("/screenings/new/", {each.name: each.value() or "" for each in page.context["form"]})
        return [each.finding["reference"] for each in Screening.objects.first().decisions.all()]

    route = routes.create_route(manager, name="North", structures=[a.pk, b.pk])
    made, whole = screen(route=route), request_screening(manager, Notification("4t"), everything=True)
    routes.update_route(manager, route, version=1, name="Renamed", structures=[a.pk, c.pk])
    assert screened_again(made, f"The route Renamed has gained {c}") == ["A", "C", "B"]
    routes.delete_route(manager, route, version=2)
    assert screened_again(made, "The route North is no longer") == ["A", "B"]
    assert screened_again(whole, f"The stock has gained {world.add_structure('D')}") == ["A", "B", "C", "D"]


def test_queries_do_not_grow(world, screen, login, api):
    ids = generate(world.owner, world.assessor, 8, designs=2, mix=ALL_APPROVED)
    Capacity.objects.update(review_on="2999-01-01")
    screen(*Structure.objects.all())
    client, token, counts = login(world.asset_manager), api(world.asset_manager), []
    for size in (1, 2, 8):
        route = routes.create_route(world.asset_manager, name=str(size), structures=ids[:size])
        with CaptureQueriesContext(connection) as queries:
            made = screen(route=route)
            pages = ("", "new/", f"{made.pk}/", f"new/?again={made.pk}", "routes/", f"routes/{route.pk}/")
            for page in (*pages, f"routes/{route.pk}/edit/", "find/?q=INV"):
                assert client.get(f"/screenings/{page}").status_code == 200
            for path in ("screenings/", f"screenings/{made.pk}/", "routes/"):
                assert token.get(f"/api/v1/{path}").status_code == 200
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_the_api(world, structure, approve, api, run_jobs):
    client = api(world.asset_manager)
    route = client.post(
        "/api/v1/routes/", {"name": "North", "structures": [approve(structure).pk]}, format="json"
    ).json()
    asked = {"axles": [4, 4], "spacings": [3], "unit": "t", "route": route["id"]}
    assert client.post("/api/v1/screenings/", asked, format="json").status_code == 202
    run_jobs()
    answer = client.post("/api/v1/screenings/", asked, format="json")
    assert (answer.status_code, answer.json()["structures"][0]["verdict"]) == (201, "pass")
    assert client.get(f"/api/v1/screenings/?structure={structure.pk}&verdict=pass").json()["count"] == 2
    for change, words in (
        ({"axles": [4, None]}, "axle 2"),
        ({"axles": [4, 1e300]}, "axle 2"),
        ({"axles": "4\x00"}, "Null"),
        ({"axles": {"a": 1}}, "string"),
        ({"unit": "lb"}, "unit"),
        ({"track_m": "nan"}, "track_m"),
        ({"route": None}, "choose 1 to"),
        ({"structures": [2**53]}, "no structure"),
    ):
        answer = client.post("/api/v1/screenings/", asked | change, format="json")
        assert (answer.status_code, words in answer.text) == (400, True), answer.text
    url, edit = (
        f"/api/v1/routes/{route['id']}/",
        {"name": "South", "structures": route["structures"], "version": 1},
    )
    assert [client.put(url, edit, format="json").status_code for _ in range(2)] == [200, 409]
    assert (
        client.post(
            "/api/v1/routes/", {"name": "South", "structures": [structure.pk]}, format="json"
        ).status_code
        == 400
    )
    assert [client.delete(f"{url}?version={n}").status_code for n in (1, 2)] == [409, 204]


def test_permissions(world, structure, screen, api, login):
    route, made = (
        routes.create_route(world.assessor, name="North", structures=[structure.pk]),
        screen(structure),
    )
    asked = {"axles": "4t", "structures": [structure.pk]}
    grant = world.share(structure, Role.CHECKER)
    for user, status in ((world.viewer, 403), (world.consultant_assessor, 403), (world.outsider, 400)):
        assert api(user).post("/api/v1/screenings/", asked, format="json").status_code == status
    assert api(world.viewer).delete(f"/api/v1/routes/{route.pk}/?version=1").status_code == 403
    assert login(world.viewer).get("/screenings/new/").status_code == 403
    for user in (world.outsider, world.consultant_assessor):
        for path in (f"screenings/{made.pk}/", f"screenings/{made.pk}/pdf/", f"routes/{route.pk}/"):
            assert api(user).get(f"/api/v1/{path}").status_code == 404
    grant.roles = [Role.ASSESSOR]
    grant.save()
    theirs = api(world.consultant_assessor)
    url = f"/api/v1/screenings/{theirs.post('/api/v1/screenings/', asked, format='json').json()['id']}/"
    assert theirs.get(url).status_code == 200
    grant.structures.clear()
    assert theirs.get(url).status_code == 404
