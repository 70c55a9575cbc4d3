"""A footbridge in the service, from its rating to its interim measures."""

import csv
import io

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from pypdf import PdfReader

from assessment.approval.substandard import add_measure
from assessment.approval.terms import terms_of
from assessment.batches.services import start
from assessment.forecast.services import request_forecast
from assessment.ratings.report import render_pdf
from assessment.register.models import Level, Structure, below_required
from assessment.register.services import update_structure
from assessment.screening.services import Notification, request_screening
from assessment.studies.services import request_study
from reports.verification import verify
from tests.assessment.approval.steps import Flow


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
