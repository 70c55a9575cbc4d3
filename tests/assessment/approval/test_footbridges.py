"""A footbridge in the service, from its rating to its interim measures."""

import csv
import io
import itertools

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from pypdf import PdfReader

from assessment.approval.substandard import add_measure
from assessment.approval.terms import terms_of
from assessment.batches.services import start
from assessment.external.forms import ResultForm
from assessment.forecast.services import request_forecast
from assessment.ratings.report import render_pdf
from assessment.register.levels import Level, below_required, lower_than
from assessment.register.models import Structure
from assessment.register.services import save_model, update_structure
from assessment.screening.services import Notification, request_screening
from assessment.stock.standing import standing_at
from assessment.studies.services import request_study
from engine.bridge import bridge_data, bridge_from_data
from reports.verification import verify
from tests.assessment.approval.steps import Flow
from tests.support.footbridges import on_foot
from tests.support.world import bridge


@pytest.fixture
def footbridge(world):
    return world.add_bridge("footbridge")


def test_a_failing_service_vehicle_is_plain_and_needs_measures(world, footbridge, quick_pdfs, login):
    assessment = Flow(world, footbridge).to("approved")
    rating, client = assessment.submission.rating, login(world.asset_manager)
    crowd = rating.outcome.footbridge.crowd_kn_m2
    footbridge.refresh_from_db()
    record = footbridge.sub_standard_records.open().get()
    assert (footbridge.required_level, record.level) == ("footbridge", "crowd_only")
    pages = [each.get_absolute_url() for each in (footbridge, rating, assessment)]
    for url in (*pages, reverse("stock:list") + "?status=approved_below"):
        text = client.get(url).content.decode()
        assert f"Crowd of {crowd:.2f} kN/m², service vehicle fails" in text, url
    assert "40/44" not in client.get(rating.get_absolute_url()).content.decode()

    terms = {each.key: each.value for each in terms_of(rating.bridge, rating.loading_set)}
    assert terms["crowd"] == "5 kN/m²" and "40, 75 kN" in terms["service_vehicle"] and "flow" not in terms
    assert "Lane share" not in [each.label for each in terms_of(rating.bridge, rating.loading_set)]
    shown = client.get(f"/api/v1/structures/{footbridge.pk}/").json()
    assert (
        shown["capacity"]["footbridge"] == shown["latest_rating"]["footbridge"] == rating.result["footbridge"]
    )
    exported = b"".join(client.get(reverse("stock:export", args=["csv"]))).decode("utf-8-sig")
    (row,) = csv.DictReader(io.StringIO(exported))
    assert (float(row["Approved crowd, kN/m²"]), row["Approved capacity"]) == (crowd, Level.CROWD_ONLY.label)

    given = {"version": record.version, "description": "Bollards at each end."}
    with pytest.raises(ValidationError, match="no road traffic"):
        add_measure(world.asset_manager, record, kind="weight_limit", limit="3t", **given)
    address = reverse("approval:add_measure", args=[record.pk])
    assert "Weight limit" not in client.get(address).content.decode()
    assert client.post(address, given | {"kind": "no_vehicles"}).status_code == 302
    assert str(record.measures.get()) == "Service vehicles kept off"


@pytest.mark.parametrize("required", ["footbridge", "normal_traffic"])
def test_no_abnormal_load_passes(required, world, footbridge, quick_pdfs):
    update_structure(world.assessor, footbridge, version=footbridge.version, required_level=required)
    if required != "footbridge":
        Flow(world, footbridge).to("approved")
    made = request_screening(world.asset_manager, Notification("1t 1t", "3"), structures=[footbridge.pk])
    finding = made.decisions.get().finding
    assert (finding["verdict"], finding["reasons"]) == (
        "fail",
        ["It is a footbridge, and carries no road traffic."],
    )


def test_neither_kind_of_rating_meets_the_others_requirement(structure):
    meeting = {
        "normal_traffic": {"normal_traffic"},
        "3t": {"normal_traffic", "26t", "18t", "7.5t", "3t"},
        "footbridge": {"footbridge"},
    }
    rows = Structure.objects.filter(pk=structure.pk)
    for required, levels in meeting.items():
        rows.update(required_level=required, rated_rank=None)
        assert not rows.filter(below_required("rated_rank"))
        for level in Level:
            rows.update(rated_rank=level.rank)
            assert (
                level.meets(required) == (level in levels) == (not rows.filter(below_required("rated_rank")))
            )


def test_levels_and_their_columns_are_ordered_alike(structure):
    rising = ["none", "below_crowd", "crowd_only", "footbridge", "3t", "7.5t", "18t", "26t", "normal_traffic"]
    rows = Structure.objects.filter(pk=structure.pk)
    for one, other in itertools.product(Level, repeat=2):
        lower = rising.index(one) < rising.index(other)
        rows.update(rated_rank=one.rank, earlier_rank=other.rank)
        assert (
            one.is_lower_than(other)
            == rows.filter(lower_than("rated_rank", "earlier_rank")).exists()
            == lower
        )
        assert [each for each in Level if rows.filter(standing_at(each))] == [one if lower else other]


def test_an_approved_road_bridge_that_fails_as_a_footbridge_is_sub_standard(world, quick_pdfs):
    structure = world.add_bridge("mill-lane")
    Flow(world, structure).to("approved")
    structure.refresh_from_db()
    model = on_foot(structure.current_revision.data, None, 10, crowd_kn_m2=20)
    save_model(world.assessor, structure, bridge_from_data(model), based_on=structure.current_revision.number)
    rating = world.rate(Structure.objects.get(pk=structure.pk))
    structure = Structure.objects.get(pk=structure.pk)
    record = structure.sub_standard_records.open().get()
    assert (structure.provisional_level, record.level) == ("below_crowd", "below_crowd")
    assert record.provisional_rating == rating
    assert Structure.objects.filter(standing_at(Level.BELOW_CROWD)).get() == structure


def test_a_study_of_a_footbridge_that_passes_does_not_speak_of_lorries(world, footbridge, login, run_jobs):
    model = footbridge.current_revision.data | {"deterioration": []}
    save_model(world.assessor, footbridge, bridge_from_data(model), based_on=1)
    job = request_study(world.assessor, Structure.objects.get(pk=footbridge.pk), {})
    run_jobs()
    job.refresh_from_db()
    assert "carries its footbridge loading" in login(world.assessor).get(job.result_url).content.decode()


def test_the_form_for_an_external_result_records_its_crowd():
    def form(**levels):
        typed = {
            "name": "Bearings",
            "subject": "bearing",
            "dated": "2026-01-01",
            "source": "A",
            "method": "B",
        }
        files = {"file": SimpleUploadedFile("a.pdf", b"%PDF")}
        return ResultForm(typed | levels, files, model=bridge_data(bridge("footbridge")))

    assert [*form(**{"level-crowd": "1.1"}).errors] == ["level-crowd-for"]
    whole = form(**{"level-crowd": "1.1", "level-crowd-for": "4"})
    assert whole.is_valid()
    assert whole.values()["levels"] == [{"level": "crowd", "capacity_factor": 1.1, "crowd_kn_m2": 4}]


@pytest.mark.slow
def test_the_report_leads_with_the_crowd_and_the_failing_vehicle(world, footbridge):
    rating = world.rate(footbridge)
    pdf = render_pdf(rating)
    first = " ".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())
    assert f"{rating.footbridge['crowd_kn_m2']:.2f} kN/m²" in first and "SERVICE VEHICLE FAILS" in first
    assert "Crowd of 5 kN/m² and the service vehicle: not met" in first and "40/44" not in first
    assert verify(pdf).headlines == (rating.get_level_display(),) * 2


@pytest.mark.slow
def test_studies_forecasts_and_batches_speak_of_the_crowd_and_the_vehicle(world, footbridge, login, run_jobs):
    world.rate(footbridge)
    rates = [{"defect": "#1", "pct_per_year": 1}]
    jobs = (
        request_study(world.assessor, footbridge, {}),
        request_forecast(world.assessor, footbridge, {"rates": rates}),
    )
    batch = start(world.assessor, world.owner, scope="all")
    run_jobs()
    for job in jobs:
        job.refresh_from_db()
    forms = (reverse(name, args=[footbridge.pk]) for name in ("studies:new", "external:new", "ratings:list"))
    pages = [*(job.result_url for job in jobs), batch.get_absolute_url(), *forms]
    study, forecast, _, asking, external, ratings = texts = [
        login(world.assessor).get(url).content.decode() for url in pages
    ]
    assert not [url for url, text in zip(pages, texts, strict=True) if "40/44" in text]
    assert "would give footbridge loading" in study and "Crowd loading is lost in" in forecast
    assert "Lane share" not in asking and "level-crowd" in external and ">Service vehicle<" in ratings
    assert str(Structure.objects.get(pk=footbridge.pk).outlook).startswith("The crowd is lost by")
    assert batch.items.get().compared_at == "crowd"
