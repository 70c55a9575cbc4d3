import pytest

from tests.assessment.approval.steps import Flow


@pytest.fixture
def quick_pdfs(monkeypatch):
    """Spares the tests of rules hundreds of typeset reports. test_reports.py uses real ones."""

    def render(bridge, loading, *rest):
        return b"%PDF-" + repr(rest[-1]).encode()

    monkeypatch.setattr("reports.pdf.render_report", render)
    monkeypatch.setattr("reports.pdf.render_aip", render)


@pytest.fixture
def flow(world, structure, quick_pdfs):
    """A category 2 assessment of Mill Lane, which rates at 18 t and so is sub-standard."""
    return Flow(world, structure)
