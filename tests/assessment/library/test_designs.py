"""What travels from one bridge to another, and what must not."""

import json

import pytest

from assessment.library import designs
from engine.bridge import bridge_data, bridge_from_data
from engine.errors import InputError
from tests.support.world import BRIDGES, bridge

FIGURES = {"fcu_mpa": 30, "fy_mpa": 250, "fpu_mpa": 1600}


def model(name="mill-lane"):
    return bridge_data(bridge(name))


def at(data, path):
    return at(data[path[0]], path[1:]) if path else data


def design(data):
    figures = {each.key: FIGURES.get(each.path[-1]) or at(data, each.path) for each in designs.blanks(data)}
    return designs.design_of(data, figures)


@pytest.mark.parametrize("name", sorted(each.stem for each in BRIDGES.glob("*.yaml")))
def test_every_bridge_and_section_gives_a_design_with_no_findings(name):
    data = model(name)
    for each in (data, *(designs.one_section(data, section) for section in data.get("sections", ()))):
        made = design(each)
        assert not {"reference", "name", "year_built"} & made.keys()
        for word in (
            "deterioration",
            "worst_credible",
            "cores",
            "measured",
            "_loss_pct",
            "condition_",
            '"result"',
        ):
            assert word not in json.dumps(made)


def test_a_tested_strength_and_a_measured_depth_must_be_given_again():
    data = model("mill-lane-cored")
    (name, section), *_ = data["sections"].items()
    section["bars"][0]["depth_measured"] = True
    strength, depth = f"materials.{section['concrete']}.fcu_mpa", f"sections.{name}.bars.0.depth_mm"
    with pytest.raises(InputError) as refusal:
        designs.design_of(data, {})
    assert {each.path[0] for each in refusal.value.problems} == {strength, depth}
    with pytest.raises(InputError) as refusal:
        designs.design_of(data, {strength: "900", depth: "300"})
    assert [each.path for each in refusal.value.problems] == [(strength,)]
    made = bridge_from_data(designs.design_of(data, {strength: "21", depth: "300"}))
    concrete, bars = made.materials[section["concrete"]], made.sections[name].bars[0]
    assert (concrete.fcu_mpa, concrete.basis, bars.depth_mm, bars.depth_measured) == (
        21,
        "characteristic",
        300,
        False,
    )


def test_a_users_name_is_not_taken_for_a_finding():
    data = model()
    data["sections"]["deterioration"] = next(iter(data["sections"].values()))
    assert designs.findings(data) == []
    assert "deterioration" in design(data)["sections"]


def test_a_section_shares_like_materials_and_keeps_unlike_ones_apart():
    ours, theirs = model(), model()
    (name, section), *_ = theirs["sections"].items()
    concrete = section["concrete"]
    theirs["materials"][concrete]["fcu_mpa"] = 55
    merged, notices = designs.with_section(ours, theirs, name)
    assert ours == model()
    assert merged["materials"] == ours["materials"] | {f"{concrete} 2": theirs["materials"][concrete]}
    assert merged["sections"] == ours["sections"] | {f"{name} 2": section | {"concrete": f"{concrete} 2"}}
    assert f"added as “{concrete} 2”" in notices[1]
