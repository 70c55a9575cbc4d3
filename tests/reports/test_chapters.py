"""What the report says, read from its HTML."""

import re
from dataclasses import replace

import pytest

from engine.bridge import bridge_data, bridge_from_data
from engine.errors import InputError
from engine.loading import default_loading
from engine.rating import rate
from reports.context import ReportContext
from reports.pdf import render_report
from tests.reports.samples import approved, bridge, html_of, rated, words_of


@pytest.fixture(scope="module")
def confirmed():
    return rated("mill-lane-corroded", confirmed=True)


def changed(name, change):
    data = bridge_data(bridge(name))
    change(data)
    model = bridge_from_data(data)
    return model, default_loading(), rate(model, default_loading())


@pytest.mark.parametrize(
    ("status", "mark"),
    [("checked", ["DRAFT"]), ("withdrawn", ["WITHDRAWN"]), ("unheard-of", ["DRAFT"]), ("approved", [])],
)
def test_only_approval_removes_the_mark(confirmed, status, mark):
    html = html_of(confirmed, ReportContext(status=status))
    assert re.findall(r'class="watermark[^>]*>(\w+)', html) == mark


@pytest.mark.parametrize(
    ("category", "titles"),
    [
        (None, []),
        (0, ["Assessment and check certificate"]),
        (1, ["Assessment and check certificate"]),
        (2, ["Assessment certificate", "Check certificate"]),
        (3, ["Assessment certificate", "Check certificate"]),
    ],
)
def test_certificates_follow_the_category(confirmed, category, titles):
    html = html_of(confirmed, ReportContext(category=category))
    assert re.findall(r"</span>([\w ]+ certificate)</h3>", html) == titles
    assert html.count("not one of that standard's official forms") == len(titles)


def test_a_certificate_says_what_blocks_it(confirmed):
    context = approved(confirmed[2])
    assert "cannot be signed" not in html_of(confirmed, context)
    assert "cannot be signed: the loading is unconfirmed" in words_of(
        html_of(rated("mill-lane-corroded"), context)
    )
    reasons = dict(list(context.accepted_reasons.items())[1:])
    assert "1 required check was not made" in html_of(confirmed, replace(context, accepted_reasons=reasons))


def test_a_signature_on_another_result_is_shown_up(confirmed):
    context = approved(confirmed[2])
    assert "Not that of this report" not in html_of(confirmed, context)
    stale = replace(context.signatures[0], result_hash="0" * 64)
    assert "Not that of this report" in html_of(confirmed, replace(context, signatures=(stale,)))


def test_the_context_is_printed(confirmed):
    context = approved(confirmed[2])
    words = words_of(html_of(confirmed, context))
    for expected in (
        "B0000 over Invented Brook",
        "Normal traffic (40/44 t): not met",
        "Cores are fewer than one to each 50 m³",
        "Covered by a separate assessment.",
        "by The asset manager on 8 January 2026",
        "D1. Pitted bars. 2 March 2026",
        "This photograph cannot be shown",
        "Half-cell potential, Soffit, 2 March 2026. 48 readings",
        "Spalled cover",
        "cores-2026.pdf",
        "Renew the waterproofing",
        "Yes, in two trial holes.",
        "The checker, South, Invented Ltd",
        "2 March 2026, 14:05 UTC",
        "Demonstration: the structure",
    ):
        assert expected in words


def test_shared_working_is_printed_once_and_every_link_has_a_target(confirmed):
    html = html_of(confirmed)
    assert words_of(html).count("Lever arm") == 2, "once for bending, and once for the anchorage in shear"
    assert re.findall(r"<h4>([^<:]+): effects and capacity factor", html) == [
        "18 t",
        "7.5 t",
        "Normal traffic (40/44 t)",
    ]
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(re.findall(r'id="([^"]+)"', html))


def test_an_excluded_core_is_shown_with_its_reason():
    def exclude(data):
        cores = data["materials"]["deck-concrete"]["cores"]
        strengths = cores.pop("strengths_mpa")
        cores["specimens"] = [{"label": f"C{i}", "strength_mpa": each} for i, each in enumerate(strengths)]
        cores["specimens"].append({"label": "C9", "strength_mpa": 12, "excluded": "Honeycombed"})

    assert "C9 12.0 Excluded: Honeycombed" in words_of(html_of(changed("mill-lane-cored", exclude))).replace(
        "Outlier. ", ""
    )


def test_a_deck_that_fails_under_its_own_weight_says_so():
    case = changed("mill-lane", lambda data: data["deck"]["permanent_loads"][1].update(load_kn_m=200))
    words = words_of(html_of(case))
    assert "Assessed capacity Below 3 t" in words
    assert "The structure passes no level" in words


def test_the_result_of_another_bridge_is_refused(confirmed):
    with pytest.raises(InputError, match="not made from this bridge file"):
        render_report(bridge("mill-lane"), *confirmed[1:])
