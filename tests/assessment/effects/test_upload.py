"""The page and the API. The expected deck is that of tests/cases/imported/portal-frame.yaml."""

import json

import pytest
from django.core.files.base import ContentFile

from assessment.effects.models import Draft
from assessment.register.services import current_bridge, save_model
from assessment.tables import write_table
from engine.bridge import bridge_data, bridge_from_data
from tests.support.frames import CASES, add_frame, frame_bridge

CSV = (CASES / "portal-frame-effects.csv").read_text()
SIGNS = {"axial": "compression", "moment": "sagging", "shear": "sagging_rises"}
DECK = {key: bridge_data(frame_bridge())["deck"][key] for key in ("source", "members", "load_cases")}
HEAVIER = CSV.replace("Deck,0,Self weight,14.4,57.6,-57.6", "Deck,0,Self weight,14.4,57.6,-99")


def file(text=CSV):
    return ContentFile(text.encode() if isinstance(text, str) else text, "effects.csv")


def shown(form):
    """What a browser would send."""
    return {
        f.name: f.value()
        for f in form
        if f.value() is not None and (f.value() is not False or "factored" in f.name)
    }


class Page:
    def __init__(self, client, structure):
        self.client, self.url = client, f"/structures/{structure.pk}/effects/"

    def post(self, step, data):
        self.now = self.client.post(self.url, {"do": step, **data}, follow=True)
        return self

    def upload(self, text=CSV):
        return self.post("upload", {"file": file(text)})

    def answer(self, answers=SIGNS):
        given = {f"answer-{key}": value for key, value in answers.items()}
        return self.post("read", shown(self.now.context["reading"]) | given)

    def save(self, changes=None, step="save"):
        return self.post(step, shown(self.now.context["form"]) | (changes or {}))


@pytest.fixture
def frame(world):
    return add_frame(world)


@pytest.fixture
def page(world, frame, login):
    return Page(login(world.assessor), frame)


def number(structure):
    structure.refresh_from_db()
    return structure.current_revision.number


def send(client, structure, path="", text=CSV, **given):
    data = {"answers": SIGNS} | ({} if path else {"deck": DECK, "based_on": 1}) | given
    data = {key: json.dumps(value) for key, value in data.items()} | {"file": file(text)}
    return client.post(f"/api/v1/structures/{structure.pk}/effects/{path}", data, format="multipart")


def test_the_same_file_is_filled_in_and_changes_nothing(page, frame):
    assert "still revision 1" in page.upload().answer().save().now.text


def test_new_effects_make_a_revision(page, frame):
    page.upload(HEAVIER).answer().save()
    assert number(frame) == 2
    deck = current_bridge(frame).deck
    assert (deck.effects[0].m_knm, deck.members) == (-99, frame_bridge().deck.members)
    assert not Draft.objects.exists()


def test_units_and_signs_are_asked_for_before_any_figure_is_shown(page):
    page.upload(CSV.replace("M (kNm)", "M"))
    assert {each.key for each in page.now.context["asking"]} == {"unit.m_knm", *SIGNS}
    assert "What was read" not in page.now.text
    page.answer(SIGNS | {"unit.m_knm": "MNm"})
    # The deck's least and greatest moments in the file, times 1,000.
    assert "-127500 to 212500" in page.now.text


def test_every_problem_is_placed_and_stops_the_import(page):
    page.upload(CSV.replace("14.4,35.28", "14.4,much", 1).replace("Deck,4,", "Deck,,", 1)).answer()
    problems = page.now.context["preview"]["problems"]
    assert [(each["row"], each["column"][0]) for each in problems] == [(3, "E"), (5, "B")]
    assert "Save as a new revision" not in page.now.text


@pytest.mark.parametrize(
    "text",
    ["a,b\n1,2\n", CSV.splitlines()[0], b"%PDF-1.4\x00\x01", "x" * 2_000_001],
    ids=["other", "blank", "pdf", "huge"],
)
def test_a_file_without_effects_is_refused(page, text):
    page.upload(text)
    assert page.now.status_code == 200
    assert page.now.context["upload"].errors or page.now.context["preview"]["problems"]


def test_nothing_is_assumed_of_a_new_member_or_case(page, frame):
    page.upload(CSV.replace("East wall", "Pier").replace("Surfacing", "Blacktop")).answer().save()
    assert set(page.now.context["form"].errors) == {"m2-free", "c1-kind", "c1-factored"}
    page.save({"m2-free": "on", "c1-kind": "surfacing", "c1-factored": "True", "m2-section": "strip"})
    assert set(page.now.context["form"].errors) == {"m2-length_m"}
    assert "column B “Position (m)”: 4 is off Pier" in page.save({"m2-length_m": 3}).now.text
    assert number(frame) == 1
    page.save({"m2-length_m": 4})
    assert number(frame) == 2
    assert current_bridge(frame).deck.load_cases[1].factored


def test_more_rows_are_offered(page):
    page.upload().answer().save({"m0-supports3-at_m": 4}, step="rows")
    assert len(page.now.context["form"].members[0]["supports"]) == 6
    assert "Nothing was saved" not in page.now.text


def test_a_stale_edit_is_refused(world, page, frame):
    page.upload(HEAVIER).answer()
    data = frame.current_revision.data
    data["deck"]["condition_factor"] = 0.9
    save_model(world.assessor, frame, bridge_from_data(data), based_on=1)
    assert "since you began" in page.save().now.text
    assert number(frame) == 2


def test_only_what_was_previewed_is_saved(page, frame):
    page.upload(HEAVIER).answer()
    Page(page.client, frame).upload(HEAVIER).answer(SIGNS | {"moment": "hogging"})
    assert "another window" in page.save().now.text
    assert number(frame) == 1


def test_a_structure_without_a_model_is_told_what_to_do(world, login, api):
    bare = world.add_structure()
    assert "materials and sections first" in login(world.assessor).get(f"/structures/{bare.pk}/effects/").text
    assert "materials and sections first" in send(api(world.assessor), bare, based_on=0).text


def test_the_api_previews_a_workbook_and_saves(world, frame, api):
    client = api(world.assessor)
    headings, *rows = (line.split(",") for line in HEAVIER.splitlines())
    book = write_table("Effects", headings, rows, "xlsx")
    assert not send(client, frame, "preview/", book, answers={}).json()["ready"]
    assert send(client, frame, "preview/", book).json()["effects"]["rows"] == len(rows)
    assert send(client, frame, text=book, answers={}).status_code == 400
    assert send(client, frame, text=book, deck=DECK | {"signs": {}}).status_code == 400
    assert send(client, frame, text=book).json() == {"revision": 2}
    assert send(client, frame).status_code == 409


def test_the_models_own_deterioration_stays_on_its_member(world, frame, api):
    loss = {"type": "general_corrosion", "bars": "inner", "from_m": 1, "to_m": 2, "members": [1]}
    data = frame.current_revision.data | {"deterioration": [loss]}
    save_model(world.assessor, frame, bridge_from_data(data), based_on=1)
    send(api(world.assessor), frame, deck=DECK | {"members": DECK["members"][::-1]}, based_on=2)
    assert number(frame) == 3
    assert current_bridge(frame).deterioration[0].members == (3,)


def test_effects_replace_a_line_beam(world, structure, api):
    section = next(iter(structure.current_revision.data["sections"]))
    members = [each | {"section": section} for each in DECK["members"]]
    assert send(api(world.assessor), structure, deck=DECK | {"members": members}).status_code == 201
    assert number(structure) == 2
    assert world.rate(structure).bridge.deck.analysis == "imported"


def test_the_template_needs_only_its_signs(world, frame, login, api):
    blank = login(world.assessor).get("/effects/template.csv").content
    assert api(world.assessor).get("/api/v1/effects/template.csv").content == blank
    filled = blank + CSV.split("\n", 1)[1].encode()
    assert send(api(world.assessor), frame, "preview/", filled).json()["ready"]


def test_only_assessors_may_import(world, frame, login, api):
    def answers(user):
        page = Page(login(user), frame)
        responses = (
            page.client.get(page.url),
            page.upload().now,
            send(api(user), frame, "preview/"),
            send(api(user), frame),
        )
        return {each.status_code for each in responses}

    for user in (world.viewer, world.asset_manager, world.checker, world.approver, world.administrator):
        assert answers(user) == {403}
        assert "Import load effects" not in login(user).get(frame.get_absolute_url()).text
    for user in (world.outsider, world.consultant_assessor, world.consultant_checker):
        assert answers(user) == {404}
    assert not Draft.objects.exists()
    world.share(frame)
    assert answers(world.consultant_checker) == {403}
    assert answers(world.consultant_assessor) == {200}
    assert "effects.csv" not in login(world.assessor).get(f"/structures/{frame.pk}/effects/").text
    assert answers(world.assessor) == {200}


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("max-min-envelope", "envelope"),
        ("wrong-axis", "column.m_knm"),
        ("sap-kn-m-layout", "envelope"),
        ("sap-n-mm-layout", "envelope"),
        ("saf-layout", "column.m_knm"),
        ("lusas-layout", "along"),
        *((f"{name}-layout", "lengths") for name in ("gsa", "midas", "robot")),
        ("staad-layout", "column.m_knm"),
        ("unit-in-cell", "moment"),
    ],
)
def test_another_layout_is_asked_about(page, name, asked):
    page.upload((CASES.parent / f"faults/effects/{name}.csv").read_text())
    found = page.now.context["preview"]
    assert (found["ready"], bool(found["problems"])) == (False, False)
    assert asked in {each["key"] for each in found["questions"]}


def test_elements_are_measured_joined_and_drawn_before_they_are_saved(page):
    rows = "7,<b>,I[1],48,0\n7,<b>,J[2],0,96\n8,<b>,I[2],0,96\n8,<b>,J[3],-48,0\n"
    page.upload("Elem,Load,Part,Shear-z (kN),Moment-y (kN*m)\n" + rows).answer()
    assert [each.key for each in page.now.context["asking"]] == ["lengths"]
    page.answer({"lengths": "4 m", "members": "Span: 7 to 8"})
    assert page.now.context["preview"]["effects"]["members"][0]["ranges"]["at_m"] == (0, 8)
    assert "Span: Sagging moment, kNm" in page.now.text
    assert "<b>" not in page.now.text
