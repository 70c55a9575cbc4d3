import pytest

from reports.pdf import render_report
from tests.reports.samples import rated


@pytest.fixture(scope="session")
def draft_pdf():
    return render_report(*rated("mill-lane-corroded"))
