"""Drawing a strut-and-tie model with the mouse, and recording an external result, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.browser.editor_steps import enter, field, group, save_model
from tests.engine.bridges import area_of


class Board:
    def __init__(self, page):
        self.page = page

    def _at(self, x, y):
        return self.page.locator("[data-board]").evaluate(
            """(board, [x, y]) => {
                const [left, top, size] = board.dataset.frame.split(" ").map(Number);
                const point = new DOMPoint((x - left) / size, (top - y) / size);
                const found = point.matrixTransform(board.firstElementChild.getScreenCTM());
                return [found.x, found.y];
            }""",
            [x, y],
        )

    def use(self, tool, *strokes):
        """Each stroke is a click at (x, y), or a drag to a second point."""
        self.page.get_by_role("button", name=tool, exact=True).click()
        for stroke in strokes:
            self.page.locator("[data-board]").scroll_into_view_if_needed()
            self.page.evaluate("document.getElementById('editor').dataset.old = ''")
            self.page.mouse.move(*self._at(*stroke[:2]))
            self.page.mouse.down()
            self.page.mouse.move(*self._at(*stroke[-2:]))
            self.page.mouse.up()
            expect(self.page.locator("#editor:not([data-old])")).to_be_visible()


def press(within, name):
    page = getattr(within, "page", within)
    page.evaluate("document.getElementById('editor').dataset.old = ''")
    within.get_by_role("button", name=name).click()
    expect(page.locator("#editor:not([data-old])")).to_be_visible()


def test_a_model_is_drawn_and_rated(visit, world, structure, assert_accessible):
    page = visit(world.assessor, width=1440)
    page.goto(f"/structures/{structure.pk}/model/edit/")
    press(page, "Add element")
    enter(group(page, "Element 1"), {"Kind": "Strut-and-tie model"})
    expect(page.locator("[data-board]")).to_be_visible()
    board = Board(page)
    board.use("Outline", (0, 0), (3000, 0), (3000, 1200), (0, 1200))
    board.use("Strut", (300, 100, 1500, 900), (2700, 100, 1500, 900))
    board.use("Move", (1500, 900, 1500, 1000))
    board.use("Tie", (300, 100, 2700, 100))
    board.use("Support", (300, 100), (2700, 100), (2700, 100))
    board.use("Load", (1500, 1000))
    element = page.locator("#f-elements-0")
    field(element, "Name").first.fill("Crosshead")
    enter(element, {"Thickness (mm)": 400})
    enter(group(element, "Shear reinforcement"), {"Diameter (mm)": 12, "Legs": 2, "Spacing along (mm)": 150})
    for number in (1, 2, 3):
        enter(group(element, f"Node {number}"), {"Bearing length (mm)": 300})
    for number in (1, 2):
        enter(group(element, f"Strut {number}"), {"Width (mm)": 200})
    enter(group(element, "Tie 1"), {"Width of band (mm)": 200, "Diameter (mm)": 25, "Number of bars": 4})
    for end in ("start", "end"):
        enter(group(element, f"Anchorage at the {end}"), {"Held by": "Fixing"})
    press(element, "Add reaction")
    enter(group(element, "Reaction 1"), {"Support": 1})
    expect(page.get_by_text("The model is complete")).to_be_visible()
    assert_accessible(page)
    save_model(page)

    structure.refresh_from_db()
    nodes = structure.current_revision.data["elements"][0]["nodes"]
    assert [(each["x_mm"], each["y_mm"]) for each in nodes] == [(300, 100), (1500, 1000), (2700, 100)]
    rating = world.rate(structure)
    tie = next(each for each in rating.outcome.elements[0].cases["3t"].checks if each.effect == "tie")
    assert tie.resistance == pytest.approx(area_of(4, 25) * 230 / 1.15 / 1e3)


def test_an_external_result_is_recorded(visit, world, structure, assert_accessible, tmp_path):
    (report := tmp_path / "Yield lines.pdf").write_bytes(b"%PDF-1.4\n%%EOF\n")
    page = visit(world.assessor)
    page.goto(structure.get_absolute_url())
    page.get_by_role("link", name="External results").click()
    page.get_by_role("link", name="Record a result").click()
    words = {
        "Report or calculation": "Invented report 3",
        "Method, loading and condition assumed": "Yield lines.",
    }
    enter(page, {"Name": "Deck", "Feature or method": "Yield-line or other plastic analysis", **words})
    enter(page, {"Date of the result": "2024-05-01", "Normal traffic (40/44 t)": 1.02})
    enter(page, {"Check of Spanrate's that it replaces": "Bending in the slab deck"})
    page.get_by_label("Attachment").set_input_files(report)
    assert_accessible(page)
    page.get_by_role("button", name="Record").click()
    expect(page.get_by_role("link", name="yield-lines.pdf")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="External results").click()
    assert_accessible(page)
    page.goto(world.rate(structure).get_absolute_url())
    expect(page.get_by_text("1.020, against Spanrate's 0.899")).to_be_attached()
