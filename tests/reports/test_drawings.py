"""Drawings, measured from their SVG."""

import math
import re
import xml.etree.ElementTree as ET

import pytest

from engine.bridge import bridge_data, bridge_from_data
from engine.bridge.sections import Section
from engine.cs455.strength_record import Statistics
from reports import drawings
from reports.context import Reading, Survey
from reports.drawings.canvas import CONCRETE, INK, RED, RED_TINT, spread
from reports.words import defect_tags
from tests.reports.samples import SHAPES, bridge, rated, section, surveys

SVG = "{http://www.w3.org/2000/svg}"


def found(svg, tag, **wanted):
    return [e for e in ET.fromstring(svg).iter(SVG + tag) if all(e.get(k) == v for k, v in wanted.items())]


def words(svg):
    return [each.text for each in found(svg, "text")]


def corners(path):
    numbers = [float(each) for each in re.findall(r"-?[\d.]+", path.get("d"))]
    return numbers[::2], numbers[1::2]


def every_drawing():
    for name in ("mill-lane-corroded", "three-span-tee", "cantilevered-voided-slab"):
        model, _, result = rated(name)
        yield drawings.elevation_svg(model)
        yield drawings.levels_svg(result)
        yield from map(drawings.sensitivity_svg, result.sensitivity)
        yield from (drawings.specimens_svg(m.statistics, m.method) for m in result.materials if m.statistics)
        for level in result.levels.values():
            for draw in (
                drawings.elevation_svg,
                drawings.moment_svg,
                drawings.shear_svg,
                drawings.influence_svg,
            ):
                yield draw(model, level)
    yield from (drawings.section_svg(section(shape)) for shape in SHAPES)
    yield from map(drawings.survey_svg, surveys())
    for kind in ("cover", "carbonation", "chloride", "half_cell"):
        yield drawings.survey_svg(Survey(kind=kind))
        yield drawings.survey_svg(Survey(kind=kind, readings=(Reading(value=0, position_m=0, depth_mm=0),)))
    empty = Statistics(specimens=(), count=0, mean_mpa=None, deviation_mpa=None, cov=None, estimates=())
    yield drawings.specimens_svg(empty)


def test_every_drawing_is_titled_unstyled_and_within_its_frame():
    for svg in every_drawing():
        root = ET.fromstring(svg)
        assert root.get("role") == "img"
        assert root[0].tag == SVG + "title"
        assert len(root[0].text) > 10
        assert not any(
            {"style", "id", "class"} & set(e.attrib) or e.tag == SVG + "style" for e in root.iter()
        )
        left, top, width, height = map(float, root.get("viewBox").split())
        for path in root.iter(SVG + "path"):
            xs, ys = corners(path)
            assert left - 1 <= min(xs) <= max(xs) <= left + width + 1, root[0].text
            assert top - 1 <= min(ys) <= max(ys) <= top + height + 1, root[0].text


def test_a_section_is_to_scale_with_its_bars_in_place():
    # Mill Lane: 1000 by 500, with 32 mm bars at 125, which makes eight, 440 deep.
    svg = drawings.section_svg(bridge("mill-lane").sections["strip"])
    xs, ys = corners(found(svg, "path", fill=CONCRETE)[0])
    scale = (max(xs) - min(xs)) / 1000
    assert (max(ys) - min(ys)) / scale == pytest.approx(500, abs=1)
    bars = found(svg, "circle", fill=INK)
    assert len(bars) == 8
    assert (float(bars[0].get("cy")) - min(ys)) / scale == pytest.approx(440, abs=1)
    assert 2 * float(bars[0].get("r")) / scale == pytest.approx(32, abs=0.5)
    assert {"1000", "500", "main", "Ø32 at 125, 440 deep"} <= set(words(svg))


def test_names_stay_text():
    data = section(SHAPES[0]).model_dump()
    data["bars"][0]["name"] = "<g>&"
    svg = drawings.section_svg(Section.model_validate(data), "</title>\x00")
    assert "<g>&" in words(svg)
    assert not found(svg, "g")


def test_lorries_and_the_governing_place_stand_where_the_result_puts_them():
    model, _, result = rated("mill-lane-corroded")
    level = result.levels["18t"]
    svg = drawings.elevation_svg(model, level)
    xs, _ = corners(found(svg, "path", fill=CONCRETE)[0])

    def metres(x):
        return 8 * (float(x) - min(xs)) / (max(xs) - min(xs))

    wheels = [metres(each.get("cx")) for each in found(svg, "circle", fill=INK)]
    assert wheels == pytest.approx(sorted(a.at_m for a in level.traffic.vehicles[0].axles), abs=0.01)
    # Vehicle M has axles of 64 and 113 kN, and the impact factor on a poor surface is 1.8.
    assert {"64", "113 × 1.8", "D1"} <= set(words(svg))
    damage, _ = corners(found(svg, "path", fill=RED)[0])
    assert (metres(min(damage)), metres(max(damage))) == pytest.approx((3, 5), abs=0.01)


def test_only_a_level_that_fails_is_shaded_as_overloaded():
    model, _, result = rated("mill-lane-corroded")
    assert found(drawings.moment_svg(model, result.levels["18t"]), "path", fill=RED_TINT)
    assert not found(drawings.moment_svg(model, result.levels["7.5t"]), "path", fill=RED_TINT)


def test_readings_beyond_the_line_are_marked():
    readings = tuple(Reading(value=value, position_m=i) for i, value in enumerate((25, 30, 41, 29)))
    svg = drawings.survey_svg(Survey(kind="cover", readings=readings, cover_mm=30))
    # Two readings are under 30, and the key has one more.
    assert len(found(svg, "circle", fill=RED)) == 3


def test_a_defect_keeps_its_own_label_and_no_two_share_a_tag():
    data = bridge_data(bridge("mill-lane-corroded"))
    first = data["deterioration"][0]
    data["deterioration"] = [first | {"label": label} for label in ("", "D1", "Pitting at midspan")]
    assert defect_tags(bridge_from_data(data)) == ["D2", "D1", "D3"]


def test_labels_are_spread_about_their_places():
    assert spread([100, 100, 200], 20, 0) == [90, 110, 200]
    assert all(math.isclose(a, b) for a, b in zip(spread([0, 1], 20, 5), [5, 25], strict=True))
