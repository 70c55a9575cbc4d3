import json
from pathlib import Path

import pytest
from django.core.exceptions import PermissionDenied

from assessment.approval.models import Capacity
from assessment.audit.services import verify
from assessment.demo import stock as demonstration
from assessment.ratings.changes import changes_since
from assessment.ratings.models import Rating
from assessment.register import extensions
from assessment.register.models import Structure
from assessment.stock.dashboard import dashboard
from assessment.stock.models import EarlierRating
from engine.errors import InputError

KIND = "earlier-ratings"
SAMPLES = Path(__file__).parents[3] / "fixtures" / "imports"


def table(*rows):
    return "\n".join(["Structure,Year,Capacity", *rows])


def standing(reference="T-1"):
    structure = Structure.objects.get(reference=reference)
    assert structure.earlier_rank == (structure.earlier_rating and structure.earlier_rating.rank)
    return structure.earlier_rating and (structure.earlier_rating.year, structure.earlier_rating.level)


def test_the_sample_imports_updates_and_survives_an_export(world, imported, login):
    imported("structures", (SAMPLES / "structures.csv").read_bytes())
    sample = (SAMPLES / "earlier-ratings.csv").read_text()
    assert imported(KIND, sample) == (4, 0, 0)
    assert [standing(f"EX/010{n}") for n in (1, 2, 3)] == [(2009, "7.5t"), (1998, "normal_traffic"), None]
    for extension in ("csv", "xlsx"):
        assert imported(KIND, login(world.viewer).get(f"/exports/{KIND}.{extension}").content) == (0, 0, 4)
    assert imported(KIND, sample.replace("40/44 tonnes", "26")) == (0, 1, 3)
    assert standing("EX/0102") == (1998, "26t")
    entry = Structure.objects.get(reference="EX/0102").audit_entries.first()
    assert (entry.before["level"], entry.after["level"], verify().faults) == ("normal_traffic", "26t", [])


def test_a_weight_counts_as_the_heaviest_level_that_it_covers(world, preview, imported):
    world.add_structure()
    expected = {
        "normal_traffic": (
            "44",
            "40t + 30 HB",
            "40 t",
            "40/44T",
            "40t/44t",
            "Normal traffic",
            "Normal traffic (40/44 t)",
        ),
        "26t": ("39.9", "38 tonnes", "26t GVW", "26 t / 25 units HB"),
        "18t": ("25 t", "18", ">18t", "18t (SV80)"),
        "7.5t": ("17t", "13", "7.5 Tonne", "7.5T + Group 2 FE", '"7,5"'),
        "3t": ("7.4", "3T ALL"),
        "none": ("2", "0", "<3t", "Below 3 t", "less than 3 tonnes", "Dead load only"),
    }
    pairs = [(text, level) for level, texts in expected.items() for text in texts]
    file = table(*(f"T-1,{1980 + n},{text}" for n, (text, _) in enumerate(pairs)))
    assert preview(KIND, file).preview["counts"]["warnings"] == 7
    said = [json.dumps(preview(KIND, table(f"T-1,1990,{text}")).preview) for text in ("30", "30 t")]
    assert ["not units of HB" in each for each in said] == [True, False]
    imported(KIND, file)
    assert [each.level for each in EarlierRating.objects.order_by("year")] == [level for _, level in pairs]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        *(
            (f"T-1,2000,{text}", "expected a gross weight")
            for text in ("45", "30 HB", "<40", "40 + 30", "None", "-3", "18/26")
        ),
        ("T-1,2000,Group 1 FE", "expected a gross weight"),
        ("T-1,2099,18", "in the future"),
        ("T-9,2000,18", "has no structure"),
        ("T-1,1990,26", "row 2"),
        ("T-1,2000,", "empty"),
    ],
)
def test_a_doubtful_row_is_refused_and_nothing_is_saved(world, imported, row, message):
    world.add_structure()
    with pytest.raises(InputError, match=message):
        imported(KIND, table("T-1,1990,18", row))
    assert not EarlierRating.objects.exists()


def test_the_most_recent_stands_unless_an_undated_one_is_lower(world, imported, api, login):
    structure = world.add_structure()
    imported(KIND, table("T-1,2010,26", "T-1,1995,3", "T-1,,40"))
    assert standing() == (2010, "26t")
    imported(KIND, "Capacity\n18", structure=structure)
    assert standing() == (None, "18t")
    undated, recent = (EarlierRating.objects.get(year=year).pk for year in (None, 2010))
    assert api(world.outsider).get("/api/v1/earlier-ratings/").json()["count"] == 0
    for user, status in ((world.outsider, 404), (world.checker, 403), (world.asset_manager, 204)):
        assert api(user).delete(f"/api/v1/earlier-ratings/{undated}/").status_code == status
    assert standing() == (2010, "26t")
    for user, status in ((world.outsider, 404), (world.viewer, 403), (world.assessor, 302)):
        assert login(user).post(f"/earlier-ratings/{recent}/remove/").status_code == status
    assert standing() == (1995, "3t")
    assert structure.audit_entries.first().before["stated"] == "26"
    with pytest.raises(PermissionDenied):
        imported(KIND, table("T-1,2020,40"), user=world.checker)


def test_it_is_marked_everywhere_and_is_never_a_capacity(world, imported, login):
    structure, client = world.add_structure(latitude=52, longitude=-1), login(world.viewer)
    imported(KIND, table("T-1,2010,40"))
    assert not Capacity.objects.exists() and not Rating.objects.exists()
    for path in ("/structures/", structure.get_absolute_url()):
        assert "Not approved" in client.get(path).text
        assert "Imported: Normal traffic (40/44 t), 2010" in client.get(path).text
    one = client.get(f"/api/v1/structures/{structure.pk}/").json()
    assert (one["capacity"], one["latest_rating"], one["earlier_rating"]["level"]) == (
        None,
        None,
        "normal_traffic",
    )
    [feature] = json.loads(client.get("/structures/export.geojson").content)["features"]
    kept = [feature["properties"][key] for key in ("basis", "approved_capacity", "earlier_rating")]
    assert kept == ["earlier", None, "normal_traffic"]
    assert client.get("/api/v1/structures/map/").json()["points"][0]["basis"] == "earlier"
    assert {basis: each.count for basis, each in dashboard(world.viewer).bases.items() if each.count} == {
        "earlier": 1
    }


def test_it_never_hides_a_lower_calculation_or_changes_one(world, rating, imported):
    """Mill Lane rates at 18 t."""
    for weight, basis, level in ((40, "calculated", "18t"), (7.5, "earlier", "7.5t")):
        imported(KIND, table(f"DEMO-001,2010,{weight}"))
        assert dashboard(world.viewer).capacities[level][basis].count == 1
    assert changes_since(rating) == []


def test_the_demonstration_has_positions_and_earlier_ratings(db, monkeypatch):
    loaders = [each for each in extensions.demo_loaders if each.name == "stock"]
    monkeypatch.setattr(extensions, "demo_loaders", loaders)
    bases = dashboard(demonstration.load().users["viewer"]).bases
    assert not Structure.objects.filter(latitude=None).exists()
    assert bases["earlier"].count == 8


def test_a_report_identifies_a_rating_so_its_year_can_be_corrected(world, preview, imported):
    world.add_structure()

    def reports(*rows):
        return "\n".join(["Structure,Year,Capacity,Report", *(f"T-1,{row}" for row in rows)])

    imported(KIND, reports("2019,40t,R/0"))
    assert "is later and stands" in preview(KIND, reports("2009,7.5t,")).preview["issues"][0]["message"]
    assert (imported(KIND, reports("2009,7.5t,R/0")), standing()) == ((0, 1, 0), (2009, "7.5t"))
    # A second assessment in that year is held too, and the lower stands.
    assert (imported(KIND, reports("2009,26t,R/1")), standing()) == ((1, 0, 0), (2009, "7.5t"))
    assert imported(KIND, reports("2009,26t,R/1", "2009,7.5t,R/0")) == (0, 0, 2)
    with pytest.raises(InputError, match="any of 2 ratings"):
        imported(KIND, table("T-1,2009,40"))
    with pytest.raises(InputError, match="What is such a row"):
        imported(KIND, reports("1995,40t,R/0"))
    assert imported(KIND, reports("1995,40t,R/0"), answers={"same_report": "another"}) == (1, 0, 0)
    assert standing() == (2009, "7.5t")


def test_capacities_as_old_registers_give_them(world, imported):
    """A group of fire engines alone names no level, so its row is left out. The user places Full HA."""
    world.add_structure("EX/0101")
    file = (SAMPLES.parents[1] / "tests/cases/faults/tables/old-ratings.csv").read_text()
    file += "\nEX/0101,2002,< normal traffic\nEX/0101,2003,<HA"
    with pytest.raises(InputError, match="Which level does the owner take"):
        imported(KIND, file, True)
    assert imported(KIND, file, True, answers={"full_ha": "refuse"}) == (3, 0, 0)
    imported(KIND, file, True, answers={"full_ha": "26t"})
    levels = dict(EarlierRating.objects.values_list("year", "level"))
    assert levels == {1992: "normal_traffic", 1993: "7.5t", 1995: "26t", 2001: "normal_traffic"}
