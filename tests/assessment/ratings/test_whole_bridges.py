"""A bridge of several decks through the service. Pages and reports must show what the stored result holds."""

import re

import pytest
from django.urls import reverse
from django.utils.html import escape

from assessment.approval.checking import subjects
from assessment.approval.terms import terms_of
from assessment.cli.main import main
from assessment.evidence.defects import merge_defects, record_defect
from assessment.evidence.review import current_review
from assessment.external.forms import ResultForm
from assessment.external.services import record_result
from assessment.ratings.freezing import freeze
from assessment.register.services import create_from_bridge, save_model
from engine.bridge import bridge_data, bridge_from_data, dump_bridge
from engine.errors import InputError
from engine.loading import default_loading
from engine.rating import rate
from reports.chapters import calculations
from reports.context import ReportContext
from reports.document import aip_html, report_html
from reports.pdf import render_report
from reports.subject import Rated, Subject
from reports.verification import verify
from tests.assessment.editor.conftest import Form
from tests.assessment.evidence.support import add_steel, pitting, refusal
from tests.assessment.external.test_external_results import upload
from tests.engine.bridges import fixture
from tests.engine.whole_bridge.test_joints import line
from tests.engine.whole_bridge.test_other_decks import slab, together
from tests.support.merging import merged

pytestmark = pytest.mark.slow


def model():
    """The demonstration, with a prestressed line beam in place of its grillage."""
    data = fixture("whole-bridge")
    subway = data["other_decks"][1]
    del data["sections"]["beam"]
    data = together(data | {"elements": data["elements"][:1]}, Beams=fixture("pre-tensioned-deck"))
    return bridge_from_data(data | {"other_decks": [*data["other_decks"], subway]})


@pytest.fixture
def viaduct(world):
    return create_from_bridge(world.assessor, world.owner, model())


def test_the_pages_give_each_deck_and_its_working(world, login, viaduct):
    rating, client = world.rate(viaduct), login(world.viewer)
    page, result = client.get(rating.get_absolute_url()).text, rating.outcome
    assert [each.title for each in result.decks] == [
        "Approach, spans 1 and 3",
        "Approach, span 2",
        "Beams",
        "Subway",
    ]
    assert all(escape(each.title) in page for each in result.doubts)
    for number, deck in enumerate(result.decks, 1):
        address = reverse("ratings:deck", args=[rating.pk, number])
        assert f'href="{address}"' in page
        own = client.get(address).text
        assert f"{escape(deck.title)}, alone" in own
        assert ("sleeved" in own) == (deck.name == "Beams")
        for link in set(re.findall(r'href="([^"]*/working/[^"]*)"', own)):
            assert client.get(link.replace("&amp;", "&")).status_code == 200
        working = client.get(f"{address}working/", {"level": "18t"}).text
        assert all(
            escape(deck.result.calculations[key].title) in working
            for key in deck.result.levels["18t"].working
        )
    for key in (*rating.all_levels, *rating.other_loadings):
        assert "</svg><figcaption>" in client.get(rating.get_absolute_url(), {"level": key}).text
    assert client.get(reverse("ratings:deck", args=[rating.pk, 5])).status_code == 404
    assert client.get(viaduct.get_absolute_url()).text.count("<figcaption>Subway<") == 1
    assert login(world.outsider).get(reverse("ratings:deck", args=[rating.pk, 1])).status_code == 404


def test_a_defect_names_its_deck(world, login, viaduct):
    url, client = f"/structures/{viaduct.pk}/defects/new/local_corrosion/", login(world.assessor)
    data = {"version": 1, "label": "D9", "recorded_on": "2020-05-01", "bars": "inner", "section_loss_pct": 9}
    data |= {"from_m": 1, "to_m": 2}
    assert "deck" in client.post(url, data).context["form"].errors
    assert "bars" in client.post(url, data | {"deck": "Approach"}).context["form"].errors
    assert client.post(url, data | {"deck": "Subway", "members": "1"}, follow=True).redirect_chain
    assert freeze(viaduct).bridge.deterioration[-1].deck == "Subway"


def test_weak_bars_that_only_another_deck_has_stop_the_rating(world, viaduct):
    add_steel(world.assessor, viaduct, diameter_mm=20)
    assert "410.0 MPa for high-yield" in refusal(viaduct)


def test_the_editor_draws_every_deck_and_follows_a_new_name(world, login, viaduct):
    form = Form(login(world.assessor), reverse("editor:edit", args=[viaduct.pk]))
    drawn = re.findall(r'data-key="([^"]+)"(?:(?!</figure>).)*<svg', form.page, re.DOTALL)
    assert drawn[:3] == ["elevation", "other_decks-0-elevation", "other_decks-1-elevation"]
    form.type({"deck_name": "West", "other_decks.1.name": "Underpass", "other_decks.0.deck.lane_share": "77"})
    form.type({"deck.joints_at_supports.1": "9"})
    assert {"other_decks.0.deck.lane_share", "deck.joints_at_supports"} <= form.press("save").errors.keys()
    form.type({"other_decks.0.deck.lane_share": "0.42", "deck.joints_at_supports.1": "3"}).save()
    viaduct.refresh_from_db()
    expected = bridge_data(model()) | {"deck_name": "West"}
    expected["other_decks"][1]["name"] = expected["deterioration"][1]["deck"] = "Underpass"
    expected["deterioration"][0]["deck"] = "West"
    assert viaduct.current_revision.data == expected


def test_dropping_a_deck_or_its_joints_departs_from_the_agreed_terms():
    def terms(data):
        return {each.key: each.value for each in terms_of(bridge_from_data(data), default_loading())}

    data = bridge_data(model())
    agreed = terms(data)
    assert (agreed["deck:Subway:analysis"], agreed["joints_at_supports"]) == ("frame", "2, 3")
    assert (
        "deck:Beams:prestress"
        in agreed.keys() - terms(data | {"other_decks": data["other_decks"][1:]}).keys()
    )


def test_the_report_has_every_deck_and_can_be_verified():
    bridge, loading = model(), default_loading()
    result = rate(bridge, loading)
    html = report_html(Rated(bridge, loading, ReportContext(), result))
    anchors = re.findall(r' id="([^"]+)"', html)
    assert len(set(anchors)) == len(anchors)
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(anchors)
    first_page = html[: html.index('class="contents"')]
    assert all(each.title in first_page for each in (*result.doubts, *result.decks))
    assert all(f'id="calculations-of-{number}"' in html for number in range(4))
    assert "Loads on Subway" in aip_html(Subject(bridge, loading, ReportContext()))
    assert verify(render_report(bridge, loading, result)).agrees


def test_the_commands(tmp_path, capsys):
    (file := tmp_path / "bridge.yaml").write_text(dump_bridge(model()))
    assert main(["rate", str(file), "--working"]) == 0
    assert re.search(r"^Approach, span 2 .*\*", capsys.readouterr().out, re.MULTILINE)
    assert main(["analyse", str(file), "--at", "12"]) == 0
    # The middle of the second span: w L² / 8 = 2.3 × 64 / 8.
    assert re.search(r"^surfacing +18\.400", capsys.readouterr().out, re.MULTILINE)
    assert main(["analyse", str(file), "--at", "10", "--deck", "Beams"]) == 0
    assert re.search(r"^surfacing +120\.000", capsys.readouterr().out, re.MULTILINE)
    assert main(["analyse", str(file), "--at", "10", "--deck", "Nowhere"]) != 0
    errors = capsys.readouterr().err
    assert "Approach; Beams; Subway" in errors
    assert "line 1" not in errors
    assert main(["analyse", str(file), "--at", "25"]) != 0
    assert "25 is off the deck; expected a position from 0 to 24" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("start", "wanted"),
    [
        ("spans", "deck.joints_at_supports.1"),
        ("decks", "other_decks.0.deck.spans_m.0"),
        ("suspended", "deck.hinges_m.1"),
        ("suspended", "elements.1.upper.hangers.diameter_mm"),
        ("crosshead", "elements.0.bearings.1.at_m"),
        ("crosshead", "elements.2.loads.crosshead.at_m"),
    ],
)
def test_a_new_model_may_start_as_a_whole_bridge(world, login, start, wanted):
    structure = world.add_structure("NEW-1")
    form = Form(login(world.assessor), f"{reverse('editor:edit', args=[structure.pk])}?start={start}&figures")
    assert wanted in form.values
    assert "to enter or put right" in form.preview()


def test_studies_forecasts_and_external_results_ask_which_deck(world, login, viaduct):
    client = login(world.assessor)
    for name in ("studies:new", "external:new"):
        assert '<option value="Beams"' in client.get(reverse(name, args=[viaduct.pk])).text
    assert "Subway, D2: " in client.get(reverse("forecast:new", args=[viaduct.pk])).text


def test_an_imported_defect_names_its_deck(world, viaduct):
    row = pitting(label="D9")
    (outcome,) = merge_defects(world.assessor, viaduct, [row])
    assert [each.path for each in outcome.problems] == [("deck",)]
    merged(merge_defects, world.assessor, viaduct, [row | {"deck": "Approach"}])
    assert freeze(viaduct).bridge.deterioration[-1].deck == "Approach"


def test_a_defect_from_before_the_second_deck_stays_on_the_first(world):
    structure = create_from_bridge(
        world.assessor, world.owner, bridge_from_data(slab(8) | {"reference": "W"})
    )
    record_defect(world.assessor, structure, pitting())
    wider = together(slab(8) | {"reference": "W", "deck_name": "Old"}, New=slab(6))
    save_model(world.assessor, structure, bridge_from_data(wider), based_on=1)
    structure.refresh_from_db()
    assert [each.deck for each in freeze(structure).bridge.deterioration] == ["Old"]


def test_a_defect_follows_its_deck_when_another_is_listed_first(world):
    first = slab(8) | {"reference": "W", "deck_name": "Old"}
    structure = create_from_bridge(world.assessor, world.owner, bridge_from_data(first))
    record_defect(world.assessor, structure, pitting())

    def saved(number, **others):
        model = bridge_from_data(together(slab(7) | {"reference": "W", "deck_name": "New"}, **others))
        save_model(world.assessor, structure, model, based_on=number)
        structure.refresh_from_db()
        return [each.deck for each in freeze(structure).bridge.deterioration]

    assert saved(1, Old=slab(9)) == ["Old"]
    assert saved(2, Renamed=slab(8)) == ["Renamed"]
    with pytest.raises(InputError, match="deck"):
        saved(3, Other=slab(9))


def test_a_defect_that_follows_its_deck_leaves_a_like_one_on_the_first(world):
    first = slab(8) | {"reference": "W", "deck_name": "Old"}
    structure = create_from_bridge(world.assessor, world.owner, bridge_from_data(first))
    record_defect(world.assessor, structure, pitting())
    wider = together(slab(7) | {"reference": "W", "deck_name": "New"}, Old=slab(8))
    wider["deterioration"] = [pitting() | {"deck": "New"}]
    save_model(world.assessor, structure, bridge_from_data(wider), based_on=1)
    structure.refresh_from_db()
    assert [each.deck for each in freeze(structure).bridge.deterioration] == ["New", "Old"]
    assert "The deck has changed under a defect" not in [e.title for e in current_review(structure).cautions]


def test_a_recorded_result_names_its_spans(world):
    data = line([8, 9], [2]) | {"reference": "W"}
    structure = create_from_bridge(world.assessor, world.owner, bridge_from_data(data))
    typed = {"name": "Y", "subject": "plastic_analysis", "replaces": "slab_bending", "dated": "2020-01-01"}
    typed |= {"source": "Invented", "method": "Yield lines", "level-normal_traffic": "1.5"}

    def record(**more):
        form = ResultForm(typed | more, {"file": upload()}, model=data)
        assert form.is_valid(), form.errors
        record_result(world.assessor, structure, **form.values())

    with pytest.raises(InputError) as error:
        record()
    assert [each.path for each in error.value.problems] == [("spans",)]
    record(spans=["2"])
    assert freeze(structure).bridge.elements[0].spans == (2,)


def test_a_comment_may_be_about_a_check_of_any_part(world, viaduct):
    rating = world.rate(viaduct)
    named = {each.partition(": ")[0] for each in subjects(rating)}
    assert {each.name for each in rating.outcome.decks} <= named


def test_a_part_cites_a_defect_as_the_report_heads_it():
    data = line([8, 8], [2]) | {"deterioration": [pitting(from_m=11, to_m=13)]}
    bridge = bridge_from_data(data)
    part = Rated(bridge, default_loading(), ReportContext(), rate(bridge)).decks[1]
    levels = calculations.chapter(part).values["levels"]
    cited = [title for *_, earlier, _ in levels for title, _ in earlier if "corrosion" in title]
    assert cited
    assert all("11 to 13 m" in each for each in cited)
