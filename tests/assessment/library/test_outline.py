"""Outlines from DXF. Expected areas are closed forms."""

import math

import pytest

from assessment.library.outline import read_outline
from engine.errors import InputError
from tests.support.dxf import TEE, drawing, rectangle, saved


def read(document, **answers):
    return read_outline(saved(document), answers)


def still_asked(found):
    assert found.shape is None
    return [each.key for each in found.questions if not each.answer]


def lines(document, points, gap=0):
    for (x, y), end in zip(points, [*points[1:], points[0]], strict=True):
        document.modelspace().add_line(end, (x + gap, y))


@pytest.mark.parametrize(
    "resave", [saved, lambda d: saved(d, True), lambda d: b"\xef\xbb\xbf" + saved(d).replace(b"\n", b"\r\n")]
)
def test_a_tee_keeps_its_flange_at_the_top(resave):
    shape = read_outline(resave(drawing([(x + 4e8, y + 2e8) for x, y in TEE]))).shape
    assert set(shape.outline()) == {(x, 800 - y) for x, y in TEE}


@pytest.mark.parametrize(("units", "size"), [(1, 25.4), (2, 304.8), (5, 10), (6, 1000)])
def test_the_drawings_unit_is_used(units, size):
    shape = read(drawing([(x / size, y / size) for x, y in TEE], units=units)).shape
    assert shape.area() == pytest.approx(420_000)


@pytest.mark.parametrize("options", [{"units": 0}, {"version": "R12", "units": 0}])
def test_a_missing_unit_is_asked_for(options):
    document = drawing(rectangle(12, 24), **options)
    assert still_asked(read(document)) == ["unit"]
    assert read(document, unit="in").shape.overall_depth() == 609.6


def test_a_wrong_unit_is_pointed_out_and_can_be_changed():
    document = drawing(TEE, units=6)
    assert "800,000 mm deep. Check the drawing's unit" in read(document).problem
    assert read(document, unit="mm").shape.area() == 420_000


def test_a_bulge_is_an_arc_on_the_right_side():
    document = drawing()
    document.modelspace().add_lwpolyline(
        [(0, 0, 1), (400, 0, 0), (400, 500, 0), (0, 500, 0)], "xyb", close=True
    )
    shape = read(document).shape
    assert shape.area() == pytest.approx(400 * 500 + math.pi * 200**2 / 2, rel=1e-3)
    assert shape.overall_depth() == pytest.approx(700, abs=0.2)


def test_loose_lines_and_arcs_with_a_centre_line_across_them():
    document = drawing()
    space = document.modelspace()
    for ends in ([(0, 0), (400, 0.3)], [(400, 500), (400, 0)], [(0, 0), (0, 500)], [(0, 0), (0, 500)]):
        space.add_line(*ends)
    space.add_arc((200, 500), 200, 0, 180)
    space.add_line((200, -100), (200, 900))
    space.add_text("Section")
    assert read(document).shape.area() == pytest.approx(400 * 500 + math.pi * 200**2 / 2, rel=1e-3)


def test_a_gap_is_placed():
    document = drawing()
    document.modelspace().add_lwpolyline([*rectangle(400, 500), (0, 5)])
    assert "x = 0.0, y = 0.0 mm" in read(document).problem


def test_circles_are_voids_but_bars_are_not():
    document = drawing(rectangle(3000, 900))
    for x in (500, 1500, 2500):
        document.modelspace().add_circle((x, 500), 250)
        document.modelspace().add_circle((x, 60), 16)
    found = read(document)
    assert found.shape.area() == pytest.approx(3000 * 900 - 3 * math.pi * 250**2, rel=1e-3)
    assert found.shape.width_at(400) == pytest.approx(1500, abs=1)
    assert "left out: 3" in found.notes[0]


def test_a_void_that_does_not_close_is_pointed_out():
    document = drawing(rectangle(1000, 900))
    document.modelspace().add_lwpolyline(rectangle(500, 500, 200, 200))
    assert "no void is missing" in read(document).notes[0]


def test_an_outline_that_does_not_close_around_a_void_is_pointed_out():
    document = drawing(rectangle(500, 500, 200, 200))
    document.modelspace().add_lwpolyline(rectangle(1000, 900))
    assert "do not close" in read(document).notes[0]


def test_figures_on_other_layers_are_asked_about():
    document = drawing(rectangle(1000, 900))
    for layer, ring in (("Links", rectangle(900, 800, 50, 50)), ("Voids", rectangle(400, 300, 300, 300))):
        document.modelspace().add_lwpolyline(ring, close=True, dxfattribs={"layer": layer})
    assert still_asked(read(document, outline="1")) == ["voids"]
    assert read(document, outline="1", voids="layer Voids").shape.area() == 780_000
    document.layers.add("Links").freeze()
    assert read(document, voids="all").shape.area() == 780_000


def test_several_outlines_are_offered():
    document = drawing(TEE, rectangle(300, 500, 2000))
    assert still_asked(read(document)) == ["outline"]
    assert read(document).questions[1].options["2"].startswith("300 wide and 500 mm deep")
    assert read(document, outline="2").shape.area() == 150_000


def test_a_joint_across_a_figure_offers_the_whole_first():
    document = drawing()
    lines(document, rectangle(400, 500), gap=0.2)
    lines(document, rectangle(400, 200, 0, 500))
    assert still_asked(read(document)) == ["outline"]
    assert read(document, outline="1").shape.area() == pytest.approx(280_000, rel=1e-3)


def test_a_block_is_scaled_turned_and_mirrored():
    document = drawing()
    document.blocks.new("Tee").add_lwpolyline(TEE, close=True)
    document.blocks.new("Sheet").add_blockref("Tee", (50, 50), {"rotation": 180, "xscale": -2, "yscale": 2})
    document.modelspace().add_blockref("Sheet", (9, 9))
    shape = read(document).shape
    assert (shape.width_at(100), shape.width_at(1500)) == (600, 2400)


def test_a_large_circle_is_kept_within_the_limit_of_corners():
    document = drawing()
    document.modelspace().add_circle((0, 0), 2000)
    assert read(document).shape.area() == pytest.approx(math.pi * 2000**2, rel=1e-3)


def test_a_figure_that_crosses_itself_is_not_used():
    found = read(drawing([(0, 0), (400, 500), (400, 0), (0, 600)]))
    assert found.shape is None
    assert "crosses itself" in found.notes[0]


def test_blocks_that_never_end_are_refused():
    document = drawing()
    document.blocks.new("A").add_blockref("B", (0, 0))
    document.blocks.new("B").add_blockref("A", (0, 0))
    document.modelspace().add_blockref("A", (0, 0))
    with pytest.raises(InputError, match="nested over 8"):
        read(document)
    document.modelspace()[0].grid((1000, 1000), (1, 1))
    with pytest.raises(InputError, match="20,000 entities"):
        read(document)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "not a DXF"),
        (b"AC1032\x00", "DWG"),
        (b"%PDF-1.7\n%%EOF", "not a DXF"),
        (b"0\nSECTION\nbeam\n0\nEOF", "damaged"),
        (b"0" * 3_000_001, "3 MB"),
        (saved(drawing(TEE))[:9000], "cut short"),
    ],
    ids=range(6),
)
def test_what_is_no_drawing_is_refused(content, reason):
    with pytest.raises(InputError, match=reason):
        read_outline(content)
