"""Longitudinal shear, against the clauses worked by steps."""

import math

import pytest

from engine.errors import InputError
from tests.engine.beams.common import beam, figures, keys, notes
from tests.engine.bridges import links, rated
from tests.engine.rating.test_imported import member
from tests.engine.rating.test_other_loadings import check_working
from tests.engine.reference import Deck

TEE = {"type": "tee", "flange_width_mm": 1400, "flange_depth_mm": 200, "web_width_mm": 400, "depth_mm": 800}
#: 280,000 mm² at 100 mm and 240,000 mm² at 500 mm.
CENTROID = (280e3 * 100 + 240e3 * 500) / 520e3
INERTIA = (
    1400 * 200**3 / 12 + 400 * 600**3 / 12 + 280e3 * (CENTROID - 100) ** 2 + 240e3 * (500 - CENTROID) ** 2
)
LEVEL, UPRIGHT = (
    {"name": "joint", "depth_mm": 200},
    {"name": "flange", "offset_mm": 200, "surface": "monolithic"},
)


def plane(given, check=None, shape=TEE, **keys):
    return beam(check, shape, shear_planes=[given], **keys)


def bars(diameter=10, spacing=200, legs=2, anchored=100):
    given = {"diameter_mm": diameter, "spacing_mm": spacing, "legs": legs, "anchored_pct": anchored}
    return {"crossing": [given | {"steel": "mild"}]}


def concrete(fcu):
    return {
        "concrete": "c",
        "materials": {"c": {"type": "concrete", "fcu_mpa": fcu, "basis": "characteristic"}},
    }


def test_an_interface_with_links_is_type_2_unless_stated():
    resistance = 0.019 * 30 * 400 / 1.25 + 0.8 * math.pi * 72 / 150 * 250 / 1.15
    allowed = resistance * INERTIA / (280e3 * (CENTROID - 100)) / 1e3
    result = plane(LEVEL | {"links_cross": True}, {"shear_kn": allowed + 1})
    assert figures(result)["V_lu"] == pytest.approx(resistance)
    assert (result.longitudinal_shear_kn, result.longitudinal_shear_verdict) == (
        pytest.approx(allowed),
        "fail",
    )


@pytest.mark.parametrize("offset", [200, -200])
def test_a_plane_through_the_flange_carries_its_outstand(offset):
    found = figures(plane(UPRIGHT | {"offset_mm": offset}))
    assert (found["A_p"], found["L_s"], found["V_lu"]) == pytest.approx((1e5, 200, 1.5 * 200 / 1.25))
    assert found["k_l"] == pytest.approx(1e5 * (CENTROID - 100) / INERTIA)


def test_between_the_webs_of_a_box_the_flow_starts_at_the_middle():
    box = {"type": "box", "width_mm": 1000, "depth_mm": 800, "web_width_mm": 200}
    box |= {"top_flange_depth_mm": 180, "bottom_flange_depth_mm": 150}
    found = figures(plane(UPRIGHT | {"offset_mm": 300, "flange": "bottom"}, shape=box))
    assert (found["A_p"], found["L_s"]) == pytest.approx((300 * 150, 150))


@pytest.mark.parametrize(
    ("surface", "stresses", "k_1"),
    [
        ("monolithic", (1.13, 1.25, 1.56), 0.24),
        ("type_1", (0.8, 1, 1.28), 0.24),
        ("type_2", (0.38, 0.475, 0.63), 0.14),
    ],
)
def test_table_5_29a(surface, stresses, k_1):
    found = [figures(plane(LEVEL | {"surface": surface}, **concrete(fcu))) for fcu in (15, 25, 40)]
    assert [each["v_1"] for each in found] == pytest.approx(stresses)
    assert found[0]["k_1"] == k_1


@pytest.mark.parametrize(("fcu", "counted"), [(40, 40), (60, 45)])
def test_equation_5_29a_caps_heavy_steel(fcu, counted):
    assert figures(plane(LEVEL | bars(25, 100), **concrete(fcu)))["V_lu"] == pytest.approx(
        0.14 * 400 * counted / 1.5
    )


def test_the_stress_in_the_bars_falls_with_their_anchorage_and_their_amount():
    assert figures(plane(LEVEL | bars(anchored=60)))["f_s"] == pytest.approx(150)
    assert figures(plane(LEVEL | bars(25, 100, 4)))["f_s"] == pytest.approx(4000 / (math.pi * 625 / 100))


@pytest.mark.parametrize(("depth", "widest"), [(100, 600), (200, 900)])
def test_bars_too_far_apart_do_not_count(depth, widest):
    near, far = (
        plane(LEVEL | {"depth_mm": depth, "breadth_mm": 400} | bars(spacing=s)) for s in (widest, widest + 1)
    )
    assert figures(near)["V_lu"] == pytest.approx(182.4 + 0.8 * math.pi * 50 / widest * 250 / 1.15)
    assert figures(far)["V_lu"] == pytest.approx(182.4)
    assert "5.30: Not counted" in notes(far)


def test_links_that_are_not_anchored_do_not_count():
    loose = links(anchorage={"bend_deg": 45, "extension_mm": 50})
    assert figures(plane(LEVEL | {"links_cross": True}, links=loose))["V_lu"] == pytest.approx(182.4)


@pytest.mark.parametrize(
    "unit", [{"depth_mm": 200}, {"precast": {"type": "rectangle", "width_mm": 400, "depth_mm": 600}}]
)
def test_a_composite_section_is_transformed_and_takes_the_weaker_concrete(unit):
    slab = 280e3 * (20 + 0.27 * 25) / (20 + 0.27 * 50)
    centroid = (slab * 100 + 240e3 * 500) / (slab + 240e3)
    inertia = slab * (200**2 / 12 + (centroid - 100) ** 2) + 240e3 * (600**2 / 12 + (500 - centroid) ** 2)
    found = figures(plane(LEVEL, concrete="c50", in_situ={"concrete": "c25"} | unit))
    assert (found["k_l"], found["v_1"]) == pytest.approx((slab * (centroid - 100) / inertia, 0.475))


def allowed(link_share=1):
    steel = 0.8 * link_share * math.pi * 50 / 200 * 250 / 1.15
    return (182.4 + steel) * INERTIA / (280e3 * (CENTROID - 100)) / 1e3


def test_it_governs_a_line_beam_and_corroded_links_lower_it():
    data = Deck([8], 9000, 1000, 200, 3000, 0.5).data()
    data["sections"]["beam"]["shape"] = TEE
    assert "flange-shear" in keys(rated(data).not_assessed)
    data["sections"]["beam"]["shear_planes"] = [LEVEL | {"links_cross": True}, UPRIGHT]
    result = rated(data)
    level = result.levels["18t"]
    assert (level.effect, level.resistance) == ("longitudinal shear", pytest.approx(allowed()))
    assert "flange-shear" not in keys(result.not_assessed)
    check_working(result)
    data["deterioration"] = [
        {"type": "local_corrosion", "bars": "l", "from_m": 0, "to_m": 1, "section_loss_pct": 40}
    ]
    assert rated(data).levels["18t"].resistance == pytest.approx(allowed(0.6))


def test_imported_effects():
    data = member([(5, "G", 0, -40, 10), (5, "Q", 0, -60, 10)], links=200)
    data["sections"]["beam"] |= {"shape": TEE, "shear_planes": [LEVEL | {"links_cross": True}]}
    level = rated(data).levels["18t"]
    assert (level.effect, level.capacity_factor) == (
        "longitudinal shear",
        pytest.approx((allowed() - 50.6) / 99, abs=1e-3),
    )


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (LEVEL | {"depth_mm": 800}, "less than the section's depth"),
        (UPRIGHT | {"offset_mm": 100}, "clear of any web"),
        (UPRIGHT | {"offset_mm": 700}, "through the top flange"),
        (UPRIGHT | {"flange": "bottom", "offset_mm": 300}, "through the bottom flange"),
        (UPRIGHT | {"links_cross": True}, "for a level plane"),
        ({"name": "p"}, "exactly one of"),
    ],
)
def test_a_plane_that_does_not_fit_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        plane(given)
