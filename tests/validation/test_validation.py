"""The validation's models on invented specimens, against closed forms."""

import pytest

from engine.errors import InputError
from validation import corroded_beams, deep_beams, punching
from validation.__main__ import DOCS, with_table
from validation.comparison import Point, compare, shared, table
from validation.specimens import read

BEAM = {"b": 200, "h": 550, "d": 500, "a": 1100, "w_tp": 120, "w_bp": 80, "fck": 21.6, "rho": 0.01, "fy": 500}
BEAM |= {"rho_v": 0, "fyv": 0, "V": 216}
SLAB = {"h": 550, "d": 500, "rho_l": 1, "c1": 500, "c2": "-", "Stütze": "q", "fcm,cyl": 21.6, "V_test": 3.24}
CORRODED = {"W (mm)": 1000, "D (mm)": 550, "Bottom Cover (mm)": 50, "Tension Ratio (%)": 0.2, "fc (MPa)": 40}
CORRODED |= {"fy (MPa)": 500, "Mass Loss (%)": 20, "M_max_exp": 275, "R_exp": 60}


def test_a_deep_beam():
    # f_cu = 27, so V_uc = 0.24 × 3 × 200 × 500 = 72 kN; at a_v = 2d it is enhanced to 108 kN.
    assert [deep_beams.cs455(BEAM, each) for each in (False, True)] == pytest.approx([2, 2.5])
    # Links add 0.002 × 200 × 500 × 400 = 80 kN.
    assert deep_beams.cs455(BEAM | {"rho_v": 0.002, "fyv": 400}, False) == pytest.approx(216 / 188)
    assert deep_beams.eurocode(BEAM, False) == pytest.approx(216 / (18 * (1 + 0.4**0.5) * 21.6 ** (1 / 3)))


def test_a_slab():
    # 0.27 × 3 × 4 × (500 + 1500) × 500 = 3.24 MN.
    assert [punching.cs455(SLAB, each) for each in (False, True)] == pytest.approx([1, 1.25])


def test_a_corroded_beam_loses_its_steel_once():
    # 550 kN of steel in a block about 17 mm deep: the lever arm is close to 491 mm.
    assert corroded_beams.strength(CORRODED, False) == pytest.approx(275 / (550 * 0.491), rel=0.003)
    assert corroded_beams.residual(CORRODED, False) == pytest.approx(0.6 / 0.8, rel=0.005)


def test_codes_are_compared_only_where_all_apply():
    rows = [SLAB, SLAB | {"fcm,cyl": 100}]
    results = {name: compare(model, rows) for name, model in punching.CODES.items()}
    assert [len(each) for each in results.values()] == [2, 1, 1, 1]
    assert [len(each) for each in shared(results).values()] == [1] * 4


def test_the_figures_and_their_place_on_the_page():
    made = table({"All": [Point({}, 0.5, 1), Point({}, 1, 2), Point({}, 1.5, 3)]})
    assert made.endswith("| All | 3 | 1.00 | 50% | 1 (33.3%) | 0.50 | 2.00 | 50% | 0 (0.0%) | 1.00 |")
    page = (DOCS / "validation.md").read_text()
    changed = with_table(page, "punching", made)
    assert (made in changed, changed.count("| Count |")) == (True, page.count("| Count |"))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"tests\.csv is missing"):
        read(tmp_path / "tests.csv")
