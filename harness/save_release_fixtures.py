"""Store this version's installation and bridge files under tests/cases/installations, for later versions to open."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from assessment.core.installation import open_installation
from engine.bridge import bridge_hash, read_bridge
from engine.version import VERSION
from harness.installation import BRIDGES, environment

if TYPE_CHECKING:
    from assessment.register.extensions import Demo

ROOT = Path(__file__).parents[1]


def _use(demo: "Demo") -> None:
    """Make the kinds of record that the demonstration lacks, as an account that holds every role."""
    from django.core.files.uploadedfile import SimpleUploadedFile
    from rest_framework.test import APIClient

    from assessment.accounts import services
    from assessment.accounts.models import Organisation, Role
    from assessment.approval.models import Capacity
    from assessment.jobs.runner import run_queued

    keeper, client = services.create_user(None, "keeper", password=None), APIClient(HTTP_HOST="localhost")
    for owner in Organisation.objects.filter(kind=Organisation.Kind.OWNER):
        services.set_membership(None, owner, keeper, Role)
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {services.create_token(keeper, 'Keepsake', 1)[1]}")

    def post(path: str, **data: object) -> None:
        response = client.post(f"/api/v1/{path}", data, format="multipart" if "file" in data else "json")
        assert response.status_code < 300, response.content
        run_queued(heartbeat=False)

    slab, tee = (demo.structures[name].pk for name in ("mill-lane", "three-span-tee"))
    approved = list(Capacity.objects.values_list("structure", flat=True))
    post(
        "screenings/",
        axles="7.5t 3x12t",
        spacings="3 1.4 1.4",
        title="Invented",
        structures=[slab, *approved],
    )
    post("batches/", owner=demo.owner.pk, scope="all", structures=[slab], note="Invented")
    post(
        "imports/",
        kind="structures",
        owner=demo.owner.pk,
        file=SimpleUploadedFile("stock.csv", (ROOT / "fixtures/imports/structures.csv").read_bytes()),
    )
    post(f"organisations/{demo.owner.pk}/invitations/", email="viewer@invited.invalid", roles=["viewer"])
    post(
        f"structures/{tee}/external-results/",
        name="Half joint (invented)",
        subject="half_joint",
        source="An invented report",
        dated="2024-05-01",
        method="Strut and tie.",
        levels=json.dumps([{"level": "normal_traffic", "capacity_factor": 1.2}]),
        file=SimpleUploadedFile("report.pdf", b"%PDF-1.4\n% Invented\n%%EOF\n"),
    )


def _fill() -> None:
    from assessment.demo import stock
    from assessment.jobs.models import Job
    from assessment.jobs.runner import run_queued

    demo = stock.load()
    # One rating's report is enough, beside those of the assessments.
    for job in Job.objects.filter(kind="rating").exclude(structure=demo.structures["mill-lane"]):
        Job.objects.filter(pk=job.pk).update(payload=job.payload | {"with_pdf": False})
    run_queued(heartbeat=False)
    _use(demo)
    assert not list(Job.objects.exclude(state=Job.State.SUCCEEDED).values_list("title", "error"))


def main() -> None:
    folder = ROOT / "tests" / "cases" / "installations" / VERSION
    if folder.exists():
        sys.exit(f"{folder} exists. That of a released version must never change.")
    with tempfile.TemporaryDirectory() as home:
        settings = environment(Path(home))
        os.environ.clear()
        os.environ.update(settings)
        open_installation(migrate=True)

        from assessment.operations.backup.writing import back_up

        _fill()
        shutil.copytree(BRIDGES, folder / "bridges")
        hashes = {
            each.name: bridge_hash(read_bridge(each.read_bytes())) for each in sorted(BRIDGES.iterdir())
        }
        (folder / "bridges.json").write_text(json.dumps(hashes, indent=1) + "\n")
        assert not back_up(folder / "backup.zip").faults
        reader = [sys.executable, "-m", "tests.support.read_installation"]
        (folder / "contents.json").write_bytes(subprocess.check_output(reader, cwd=ROOT))


if __name__ == "__main__":
    main()
