import io
import json
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from playwright.sync_api import expect

from assessment.approval.models import Capacity, SubStandard
from assessment.batches.models import Batch
from assessment.jobs import runner
from assessment.register.models import Structure
from assessment.stock import mapping
from bench._stock import ALL_APPROVED, generate, scale_traffic
from harness.servers import wait_until

TILE_COLOUR = (200, 230, 200)


@pytest.fixture
def tiles(settings):
    """A tile server of the test's own. It gives the list of what it was asked for."""
    asked, picture = [], io.BytesIO()
    Image.new("RGB", (256, 256), TILE_COLOUR).save(picture, "PNG")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append((self.path, self.headers["Referer"]))
            # It fails the first time that it is asked for each tile of zoom 9.
            failing = self.path.startswith("/9/") and [path for path, _ in asked].count(self.path) == 1
            if failing:
                return self.send_error(503)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(picture.getvalue())

        def log_message(self, *args):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        settings.MAP_TILES = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png?{{s}}"
        # The settings work this out from the address as they load.
        directives = settings.CONTENT_SECURITY_POLICY["DIRECTIVES"]
        images = [*directives["img-src"], f"http://127.0.0.1:{server.server_port}"]
        settings.CONTENT_SECURITY_POLICY = {"DIRECTIVES": directives | {"img-src": images}}
        settings.MAP_CREDIT = "<b>Invented</b> tiles"
        yield asked
        server.shutdown()


def at_rest(page):
    expect(page.locator("#map")).to_have_attribute("aria-busy", "false")
    return int(page.locator("#map-count").inner_text().split()[0].replace(",", ""))


def test_from_the_dashboard_to_a_list_its_export_and_its_map(world, visit, assert_accessible):
    generate(world.owner, world.assessor, 150, designs=6, light=True)
    count, page = SubStandard.objects.count(), visit(world.viewer)
    page.goto("/dashboard/")
    assert_accessible(page)
    page.get_by_role("link", name=f"{count} Sub-standard").click()
    expect(page.locator("tbody tr")).to_have_count(count)
    page.get_by_role("link", name="Reference", exact=True).click()
    first = SubStandard.objects.order_by("structure__reference").first().structure
    expect(page.locator("tbody tr").first).to_contain_text(first.reference)
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="GeoJSON").click()
    features = json.loads(download.value.path().read_text())["features"]
    assert (len(features), features[0]["id"]) == (count, first.pk)
    page.get_by_role("link", name="Show on the map").click()
    assert at_rest(page) == sum(bool(each["geometry"]) for each in features)
    assert_accessible(page)
    narrow = visit(world.viewer, 375)
    for path in ("/dashboard/", "/structures/?status=sub_standard", "/structures/map/"):
        narrow.goto(path)
        assert_accessible(narrow)


def test_the_map_needs_no_other_server_and_opens_from_cells_to_structures(world, visit, monkeypatch):
    generate(world.owner, world.assessor, 150, designs=2, light=True)
    monkeypatch.setattr(mapping, "MOST_POINTS", 60)
    page, asked = visit(world.viewer), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto("/structures/map/")
    placed = Structure.objects.exclude(latitude=None).count()
    assert at_rest(page) == placed == sum(map(int, page.locator(".cell text").all_text_contents()))
    page.locator(".cell").last.click(force=True)
    in_view = at_rest(page)
    assert 0 < in_view == page.locator("#map [data-id]").count() <= 60
    page.reload()
    assert at_rest(page) == in_view
    page.locator("#map").press("Enter")
    expect(page.locator("#map-chosen a").first).to_contain_text("INV-")
    page.get_by_role("link", name="List those in view").click()
    expect(page.locator("h1 .count")).to_have_text(str(in_view))
    assert len({url.split("/")[2] for url in asked}) == 1


def test_the_map_works_while_its_tile_server_fails_and_asks_again(world, visit, tiles):
    world.add_structure(latitude=52.5, longitude=-1.25)
    page = visit(world.viewer)

    def has_tiles():
        return (
            Image.open(io.BytesIO(page.locator("#map").screenshot())).getpixel((150, 150))[:3] == TILE_COLOUR
        )

    page.goto("/structures/map/#9/52.5/-1.25")
    assert at_rest(page) == 1
    page.wait_for_load_state("networkidle")
    assert tiles
    page.locator("#map").press("ArrowLeft")
    wait_until(has_tiles, 30)


def test_a_structure_stands_on_the_right_tile_and_moves_with_it(world, visit, tiles):
    """At zoom 10, 52.5°N 1.25°W is in tile x = 1024 × 178.75 / 360 = 508.4 and y = 512 (1 − 1.0804 / π) = 335.9."""
    structure = world.add_structure(name="<i>Weir</i> bridge", latitude=52.5, longitude=-1.25)
    page = visit(world.viewer)
    page.goto("/structures/map/#10/52.5/-1.25")
    assert at_rest(page) == 1
    page.wait_for_load_state("networkidle")
    assert ("/10/508/335.png?a", re.match(r"http://[^/]+/", page.url)[0]) in tiles
    expect(page.locator(".map-credit")).to_have_text("<b>Invented</b> tiles")
    shot = Image.open(io.BytesIO(page.locator("#map").screenshot())).convert("RGB")
    assert shot.getpixel((150, 150)) == TILE_COLOUR
    before = page.locator("#map [data-id]").bounding_box()
    page.mouse.move(before["x"] - 100, before["y"] - 100)
    page.mouse.down()
    page.mouse.move(before["x"] - 20, before["y"] - 60, steps=3)
    page.mouse.up()
    at_rest(page)
    after = page.locator("#map [data-id]").bounding_box()
    assert (after["x"] - before["x"], after["y"] - before["y"]) == pytest.approx((80, 40), abs=1)
    page.locator("#map [data-id]").click()
    page.get_by_role("link", name="T-1 <i>Weir</i> bridge").click()
    expect(page).to_have_url(re.compile(f"{structure.get_absolute_url()}$"))


def test_an_earlier_rating_is_imported_and_marked(world, visit, assert_accessible):
    world.add_structure()
    page = visit(world.asset_manager)
    page.goto("/imports/")
    page.get_by_label("The file holds").select_option("earlier-ratings")
    file = {"name": "old.csv", "mimeType": "text/csv", "buffer": b"Bridge ref,Year,Rating\nT-1,1997,17 t\n"}
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("counts as the next below it: 7.5 t")).to_be_visible()
    page.locator("form[action$='/save/'] button").first.click()
    page.goto("/dashboard/")
    page.get_by_role("link", name="7.5 t: earlier assessment, imported: 1").click()
    page.get_by_role("link", name="Imported: 7.5 t, 1997").click()
    expect(page.locator("#earlier")).to_contain_text("not approved here")
    expect(page.locator("#earlier")).to_contain_text("Given as “17 t”")
    assert_accessible(page)


def test_a_batch_shows_its_progress_and_what_moved_and_can_be_cancelled(
    world, visit, run_jobs, assert_accessible
):
    generate(world.owner, world.assessor, 4, designs=4, mix=ALL_APPROVED)
    scale_traffic(world.owner, world.asset_manager, 1.9)
    approved, page = list(Capacity.objects.values()), visit(world.asset_manager)
    page.goto("/dashboard/")
    page.get_by_role("link", name="Batches").click()
    page.get_by_role("link", name="Rerate structures").click()
    expect(page.get_by_label("Last rated under another loading set or engine version (4)")).to_be_checked()
    assert_accessible(page)
    page.get_by_role("button", name="Start the batch").click()
    expect(page.get_by_text("0 of 4 done")).to_be_visible()
    runner.run(runner.claim_next(), heartbeat=False)
    expect(page.get_by_text("1 of 4 done")).to_be_visible()
    page.get_by_role("button", name="Cancel the batch").click()
    expect(page.get_by_role("link", name="Cancelled: 3")).to_be_visible()

    page.goto("/batches/new/")
    page.get_by_role("button", name="Start the batch").click()
    expect(page.get_by_text("0 of 3 done")).to_be_visible()
    run_jobs()
    expect(page.get_by_role("button", name="Cancel the batch")).to_be_hidden()
    page.get_by_role("link", name="below the approved capacity").click()
    page.locator("tbody summary").first.click()
    expect(page.locator("tbody tr").first).to_contain_text("1.5, now 2.85")
    assert_accessible(page)
    page.get_by_role("link", name="Compare the ratings").first.click()
    expect(page.get_by_role("heading", name="Inputs")).to_be_visible()
    narrow = visit(world.viewer, 375)
    narrow.goto(Batch.objects.first().get_absolute_url())
    assert_accessible(narrow)
    assert list(Capacity.objects.values()) == approved
