import csv
import io
import json
from collections import Counter

import pytest
from python_calamine import CalamineWorkbook

from assessment.approval.models import Capacity, SubStandard
from assessment.register.models import Structure
from assessment.stock import exports, mapping
from assessment.stock.sorting import SORTS
from bench._stock import Mix, generate

RANKS = {"none": 0, "3t": 1, "7.5t": 2, "18t": 3, "26t": 4, "normal_traffic": 5}
VALUES = {
    "name": lambda row: row["name"],
    "year_built": lambda row: row["year_built"],
    "required": lambda row: RANKS[row["required_level"]],
    "capacity": lambda row: row["capacity"] and RANKS[row["capacity"]["level"]],
    "rating": lambda row: row["latest_rating"] and RANKS[row["latest_rating"]["level"]],
    "earlier": lambda row: row["earlier_rating"] and RANKS[row["earlier_rating"]["level"]],
    "review": lambda row: row["capacity"] and row["capacity"]["review_on"],
}


def test_the_pages_of_every_sort_hold_each_structure_once_and_in_order(world, api):
    stock = generate(
        world.owner, world.assessor, 50, designs=6, mix=Mix(in_hand=0.4, forecast=0.4), light=True
    )
    client = api(world.viewer)
    for sort in (sign + key for key in SORTS for sign in ("", "-")):
        asked = ({"sort": sort, "page_size": 20, "page": page} for page in (1, 2, 3))
        rows = [row for query in asked for row in client.get("/api/v1/structures/", query).json()["results"]]
        assert sorted(row["id"] for row in rows) == stock, sort
        if sort.lstrip("-") in VALUES:
            values = list(map(VALUES[sort.lstrip("-")], rows))
            known = sorted((each for each in values if each is not None), reverse=sort[0] == "-")
            assert values == known + [None] * (len(values) - len(known)), sort


def test_a_list_of_measures_begins_with_the_most_overdue(world, stock, login):
    page = login(world.viewer).get("/structures/?status=sub_standard")
    first = SubStandard.objects.order_by("review_on").first()
    assert page.context["page"][0].records[0].review_on == first.review_on
    assert first.get_absolute_url() in page.text
    assert "Weight limit, 7.5 t" in page.text


def test_search_ignores_case_and_takes_wildcards_as_text(world, api):
    world.add_structure("A_1", name="Weir 100% bridge", place="Upper Fen")
    world.add_structure("AB1", name="Mill bridge")
    for words, expected in (
        ("a_1", ["A_1"]),
        ("%", ["A_1"]),
        ("FEN weir", ["A_1"]),
        ("\\", []),
        ("bridge", ["AB1", "A_1"]),
    ):
        found = api(world.viewer).get("/api/v1/structures/", {"q": words}).json()["results"]
        assert sorted(each["reference"] for each in found) == expected, words


def test_exports_hold_the_filtered_list_in_its_order(world, stock, login):
    client, query = login(world.viewer), "?status=sub_standard&sort=-name"
    expected = [
        each["reference"]
        for each in client.get(f"/api/v1/structures/{query}&page_size=500").json()["results"]
    ]
    rows = list(
        csv.DictReader(io.StringIO(client.get(f"/structures/export.csv{query}").content.decode("utf-8-sig")))
    )
    book = CalamineWorkbook.from_filelike(
        io.BytesIO(client.get(f"/api/v1/structures/export.xlsx{query}").content)
    )
    features = json.loads(client.get(f"/structures/export.geojson{query}").content)["features"]
    assert len(expected) == SubStandard.objects.count() > 10
    assert [row["Reference"] for row in rows] == expected
    assert [row[2] for row in book.get_sheet_by_index(0).to_python()[1:]] == expected
    assert [each["properties"]["reference"] for each in features] == expected
    for row in rows:
        record = SubStandard.objects.get(structure__reference=row["Reference"])
        assert row["Approved capacity"] == record.get_level_display()
        assert row["Interim measures"] == "; ".join(map(str, record.measures.all()))
        assert row["Review measures by"] == record.review_on.isoformat()


def test_geojson_has_longitude_first_and_users_text_stays_text(world, login):
    placed = world.add_structure("A", name='=HYPERLINK("x") Café', latitude=52.5, longitude=-1.25)
    world.add_structure("B")
    response = login(world.viewer).get("/structures/export.geojson")
    one, two = json.loads(response.content)["features"]
    assert response["Content-Type"] == "application/geo+json"
    assert (one["id"], one["geometry"]) == (placed.pk, {"type": "Point", "coordinates": [-1.25, 52.5]})
    assert (one["properties"]["name"], one["properties"]["basis"], two["geometry"]) == (
        placed.name,
        "none",
        None,
    )
    assert "\"'=HYPERLINK" in login(world.viewer).get("/structures/export.csv").text
    assert json.loads(login(world.outsider).get("/structures/export.geojson").content)["features"] == []


def test_an_export_beyond_the_limit_is_refused(world, api, monkeypatch):
    monkeypatch.setattr(exports, "MAX_ROWS", 1)
    world.add_structure("A")
    assert api(world.viewer).get("/api/v1/structures/export.csv").status_code == 200
    world.add_structure("B")
    assert "filter the list first" in api(world.viewer).get("/api/v1/structures/export.csv").text
    assert api(world.viewer).get("/api/v1/structures/export.pdf").status_code == 404


@pytest.mark.parametrize(
    "query",
    [
        *({"bbox": box} for box in ("1,2,3", "nan,0,1,1", "0,0,1e400,1", "2,0,1,1", "\x00", "0,-91,1,1")),
        {"status": "secret"},
        {"basis": "x"},
        {"capacity": "44t"},
        {"q": "a\x00"},
        {"owner": 10**30},
    ],
)
def test_a_filter_that_cannot_be_read_finds_nothing_and_says_why(world, login, query):
    world.add_structure(latitude=52, longitude=-1)
    client = login(world.viewer)
    for path in ("/structures/", "/structures/map/"):
        page = client.get(path, query).text
        assert "No structure matches" in page
        assert "errorlist" in page or "notice error" in page
    for path in ("/structures/export.csv", "/api/v1/structures/map/", "/api/v1/structures/export.csv"):
        assert client.get(path, query).status_code == 400


def test_the_map_gives_points_until_there_are_too_many_and_then_cells_that_add_up(
    world, stock, api, monkeypatch
):
    inside = Structure.objects.filter(longitude__range=(-1.5, -0.5), latitude__range=(52, 52.6))

    def markers(user=world.viewer, **query):
        return api(user).get("/api/v1/structures/map/", {"bbox": "-1.5,52,-0.5,52.6", **query}).json()

    monkeypatch.setattr(mapping, "MOST_POINTS", inside.count())
    assert {each["id"] for each in markers()["points"]} == {each.pk for each in inside}
    assert markers(world.outsider) == {"count": 0, "points": [], "cells": []}
    monkeypatch.setattr(mapping, "MOST_POINTS", inside.count() - 1)
    found = markers(across=4)
    assert (found["points"], found["count"]) == ([], inside.count())
    assert 4 <= len(found["cells"]) <= 36
    assert all(
        -1.5 <= each["longitude"] <= -0.5 and 52 <= each["latitude"] <= 52.6 for each in found["cells"]
    )
    approved = Counter(Capacity.objects.filter(structure__in=inside).values_list("level", flat=True))
    assert sum((Counter(each["approved"]) for each in found["cells"]), Counter()) == approved
    assert markers(bbox="")["count"] == Structure.objects.exclude(latitude=None).count()
    assert markers(bbox="0,0,1e-320,1e-320")["count"] == 0
    assert "error" in markers(across=0)
