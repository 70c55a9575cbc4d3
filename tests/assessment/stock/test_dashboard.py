"""Expected groups are worked out here from the rows themselves, one structure at a time."""

import datetime
import html
import re
from collections import Counter

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from assessment.accounts.models import Role
from assessment.approval.models import Capacity, Measure
from assessment.forecast.models import Outlook
from assessment.register.grants import grant_access
from assessment.register.models import Structure
from bench._stock import ALL_APPROVED, generate, scale_traffic
from engine.version import VERSION

ORDER = ["none", "3t", "7.5t", "18t", "26t", "normal_traffic"]
STATES = {"aip_proposed": "awaiting_aip", "submitted": "awaiting_check", "checked": "awaiting_approval"}


def standing(structure):
    if capacity := getattr(structure, "capacity", None):
        return "approved", capacity.level
    known = [("earlier", structure.earlier_rating), ("calculated", structure.latest_rating)]
    known = [(basis, rating.level) for basis, rating in known if rating]
    return min(known, key=lambda each: ORDER.index(each[1]), default=("none", None))


def groups(structure):
    today, latest = timezone.localdate(), structure.latest_rating
    capacity, (basis, level) = getattr(structure, "capacity", None), standing(structure)
    record = structure.sub_standard_records.filter(closed_on=None).first()
    measures = [each.kind for each in record.measures.all() if not each.ended_on] if record else []
    short = level and ORDER.index(level) < ORDER.index(structure.required_level)
    lower = capacity and latest != capacity.rating and ORDER.index(latest.level) < ORDER.index(level)
    found = {
        "never_assessed": basis == "none",
        "no_model": not structure.current_revision_id,
        "not_approved": not capacity,
        "changed": latest and structure.inputs_changed_at > latest.frozen_at,
        "no_record": capacity and short and not record,
        "unapproved_below": short and not capacity,
        "earlier_below": not capacity
        and structure.earlier_rating
        and ORDER.index(structure.earlier_rating.level) < ORDER.index(structure.required_level),
        "sub_standard": record,
        "no_measures": record and not measures,
        "limit_too_high": record and any(each.exceeds_capacity for each in record.measures.all()),
        "measures_due": record and record.review_on <= today,
        "review_due": capacity and capacity.review_on <= today,
        "review_soon": capacity and 0 < (capacity.review_on - today).days <= 90,
        "overtaken": capacity and (lower or structure.inputs_changed_at > capacity.approved_at),
        "rated_lower": lower,
        "losing_level": hasattr(structure, "outlook") and structure.outlook.year,
    }
    in_hand = [
        STATES.get(each.state, "with_assessor") for each in structure.assessments.all() if each.is_open
    ]
    return [key for key, applies in found.items() if applies] + measures + in_hand


def test_every_figure_counts_its_structures_and_opens_their_list(world, stock, api):
    Measure.objects.filter(pk=Measure.objects.first().pk).update(ended_on=timezone.localdate())
    Measure.objects.filter(pk=Measure.objects.filter(limit="7.5t").last().pk).update(limit="18t")
    raised = Structure.objects.filter(capacity__level="7.5t", sub_standard_records=None)
    raised.update(required_level="normal_traffic")
    generate(world.other_owner, world.outsider, 20, designs=1, light=True)
    shared = list(world.owner.structures.all()[::3])
    grant_access(world.administrator, world.owner, world.consultant, [Role.CHECKER], shared)
    for user, structures in (
        (world.viewer, world.owner.structures.all()),
        (world.consultant_checker, shared),
    ):
        client = api(user)
        figures = client.get("/api/v1/dashboard/").json()
        assert figures["total"] == len(structures)
        member = {each.pk: [*groups(each), standing(each), standing(each)[0]] for each in structures}
        by_level = {(b, level): f for level, row in figures["capacities"].items() for b, f in row.items()}
        for key, figure in (figures["statuses"] | figures["bases"] | by_level).items():
            expected = {pk for pk, keys in member.items() if key in keys}
            listed = client.get(f"{figure['structures']}&page_size=500").json()["results"]
            assert (figure["count"], {each["id"] for each in listed}) == (len(expected), expected), key
        if user == world.viewer:
            empty = {key for key, figure in figures["statuses"].items() if not figure["count"]}
            assert empty <= {"rated_lower", *Measure.Kind.values[1:]}


def test_each_link_of_the_page_opens_a_list_of_that_length(world, stock, login):
    client = login(world.viewer)
    links = re.findall(
        r'href="(/structures/\?[^"]+)" aria-label="[^"]+: (\d+)"', client.get("/dashboard/").text
    )
    assert len(links) > 40
    for link, count in links:
        assert client.get(html.unescape(link)).context["page"].paginator.count == int(count), link
    assert (
        "status=earlier_below"
        in re.search('(?s)class="headlines".*?</ul>', client.get("/dashboard/").text)[0]
    )
    page = client.get("/structures/?status=earlier_below")
    ranks = [ORDER.index(each.earlier_rating.level) for each in page.context["page"]]
    assert ranks == sorted(ranks) != ranks[::-1]
    assert 'sort=-earlier">Imported rating' in page.text


def test_structures_are_ranked_by_the_year_in_which_a_level_is_lost(world, login, api):
    now = timezone.now() + datetime.timedelta(hours=1)
    for reference, year in (("A", 2050), ("B", None), ("C", 2031), ("D", 2040)):
        frozen_at = now - datetime.timedelta(days=reference == "D")
        given = {"level": "18t", "last_year": 2076, "frozen_at": frozen_at, "engine_version": VERSION}
        Outlook.objects.create(structure=world.add_structure(reference), year=year, **given)
    soonest = api(world.viewer).get("/api/v1/dashboard/").json()["soonest"]
    ranked = [(each["reference"], each["year"], each["overtaken"]) for each in soonest]
    assert ranked == [("C", 2031, False), ("D", 2040, True), ("A", 2050, False)]
    for path in ("/dashboard/", "/structures/?status=losing_level"):
        page = login(world.viewer).get(path).text
        assert re.findall(r"18 t is lost by (\d+)", page) == ["2031", "2040", "2050"]
        assert page.count(">Out of date<") == 1
    assert api(world.outsider).get("/api/v1/dashboard/").json()["soonest"] == []


def test_a_lower_rating_overtakes_an_approval_in_every_place_that_says_so(world, api):
    keeper = world.member("keeper", world.owner, Role.ASSET_MANAGER)
    [pk] = generate(world.owner, world.assessor, 1, designs=1, mix=ALL_APPROVED)

    def signs():
        structure = Structure.objects.get(pk=pk)
        figures = api(keeper).get("/api/v1/dashboard/").json()["statuses"]
        listed = api(keeper).get("/api/v1/structures/").json()["results"][0]["capacity"]["overtaken"]
        found = {structure.capacity_overtaken, listed, Capacity.objects.overtaken().exists()}
        return found | {bool(figures["overtaken"]["count"])}, figures["rated_lower"]["count"]

    assert signs() == ({False}, 0)
    scale_traffic(world.owner, keeper, 1.9)
    assert signs() == ({True}, 0)
    world.rate(Structure.objects.get(pk=pk))
    Structure.objects.update(approved_loading_changed=False)
    assert signs() == ({True}, 1)


def test_an_owner_can_be_chosen_and_an_outsider_counts_nothing(world, login, api):
    world.share(world.add_structure(), organisation=world.other_owner)
    world.add_structure("T-2")
    generate(world.other_owner, world.outsider, 3, designs=1, light=True)
    page = login(world.outsider).get("/dashboard/", {"owner": world.owner.pk})
    assert page.context["dashboard"].total == 1
    assert f"/structures/?owner={world.owner.pk}&amp;status=never_assessed" in page.text
    assert login(world.outsider).get("/dashboard/", {"owner": "\x00"}).context["dashboard"].total == 4
    assert api(world.viewer).get("/api/v1/dashboard/", {"owner": world.other_owner.pk}).json()["total"] == 0
    assert api(world.viewer).get("/api/v1/dashboard/", {"owner": 10**30}).status_code == 400
    assert "no structures yet" in login(world.consultant_checker).get("/dashboard/").text


def test_pages_take_the_same_queries_however_large_the_stock(world, stock, login):
    client = login(world.asset_manager)
    lists = [
        f"/structures/?status={key}" for key in ("sub_standard", "with_assessor", "changed", "losing_level")
    ]
    paths = ["/dashboard/", "/structures/map/", "/structures/export.geojson", "/structures/?page=3", *lists]

    def queries():
        found = Counter()
        for path in (prefix + path for prefix in ("", "/api/v1") for path in paths):
            with CaptureQueriesContext(connection) as made:
                assert client.get(path).status_code == 200
            found[path] = len(made)
        return found

    few = queries()
    generate(world.owner, world.assessor, 240, designs=6, light=True)
    assert queries() == few
    assert max(few.values()) <= 16
