"""Every kind of PDF is PDF/A-3b, in the opinion of veraPDF."""

import io
from dataclasses import replace

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from pypdf import PdfWriter

from assessment.cli.main import main
from assessment.screening.services import Notification, request_screening
from engine.loading import default_loading
from reports.context import ReportContext
from reports.pdf import render_aip, render_report
from tests.assessment.approval.steps import Flow
from tests.reports.samples import BRIDGES, approved, awkward, rated
from tests.support.needs import program
from tests.support.seals import broken_rules, issued

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def verapdf():
    program("verapdf")


def test_those_that_the_service_gives(world, structure, login, run_jobs, tmp_path):
    flow, client = Flow(world, structure), login(world.viewer)
    flow.to("approved")
    assessment = flow.now.get_absolute_url()
    request_screening(world.asset_manager, Notification("4t 4t", "3"), structures=[structure.pk])
    run_jobs()
    (screening,) = client.get("/api/v1/screenings/").json()["results"]
    paths = {
        "AIP": f"{assessment}aips/1/pdf/",
        "for signature": f"{assessment}revisions/1/pdf/",
        "approved": f"{assessment}pdf/",
        "screening": f"/screenings/{screening['id']}/record.pdf",
    }
    pdfs = {name: client.get(path).content for name, path in paths.items()}
    assert broken_rules(pdfs, tmp_path) == {name: [] for name in paths}


def test_those_with_pictures_seals_other_scripts_and_each_kind_of_drawing(tmp_path):
    case = rated("mill-lane-corroded", confirmed=True)
    context, key = approved(case[2]), issued("Cyngor Tŷ'n-y-Graig", rsa.generate_private_key(65537, 2048))
    pdfs = {
        "photographs, logo, certificates and seal": render_report(*case, replace(context, seal=key)),
        "other scripts": render_report(*awkward()),
        "AIP with a logo": render_aip(*case[:2], context),
        "AIP with no model, and characters with no font": render_aip(
            None, default_loading(), ReportContext(owner="\U0001f309 \U00013000 \u0378 \ue000")
        ),
        **{name: render_report(*rated(name)) for name in ("beam-and-slab", "portal", "plastic-slab", "pier")},
    }
    file = tmp_path / "opinions.pdf"
    assert main(["rate", str(BRIDGES / "second-opinions.yaml"), "--compare", "ec2", "--pdf", str(file)]) == 0
    pdfs["second opinions"] = file.read_bytes()
    plain, writer = io.BytesIO(), PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write(plain)
    found = broken_rules(pdfs | {"not ours": plain.getvalue()}, tmp_path)
    assert found.pop("not ours")
    assert found == {name: [] for name in pdfs}
