"""A deck that cannot be rated is refused before any traffic is placed, with the place and the cause."""

import pytest

from engine.bridge import bridge_from_data, dump_bridge, read_bridge
from engine.errors import InputError, dotted
from engine.rating import rate, validate
from tests.engine.bridges import case
from tests.engine.decks import beams, fixture, slab

ONE_LINE = [{"support": 1, "members": [2]}, {"support": 2, "members": [2]}]
THREE_CORNERS = [{"support": 1, "members": [1, 4]}, {"support": 2, "members": [1]}]
PIT = {"type": "local_corrosion", "bars": "bottom", "from_m": 1, "to_m": 2, "section_loss_pct": 10}
SPALL = {"type": "delamination", "face": "top", "from_m": 1, "to_m": 2, "depth_mm": 150}
SHORT = [{"members": [1], "regions": [{"from_m": 0, "to_m": 9, "section": "main"}]}]


def lightweight(data):
    concrete = data["materials"]["concrete"] | {"lightweight": {"density_kg_m3": 1850}}
    return data | {"materials": data["materials"] | {"concrete": concrete}}


@pytest.mark.parametrize(
    ("data", "place", "words"),
    [
        (beams(bearings=ONE_LINE), "deck.bearings", "mechanism: the bearings lie on one straight line"),
        (beams(bearings=THREE_CORNERS, torsionless=True), "deck.bearings", "needs torsion to stand"),
        (beams(carriageways=[{"from_m": 0, "to_m": 7.3}]), "deck.carriageways[0].to_m", "only 6.4 m wide"),
        (beams(carriageways=[{"from_m": 0, "to_m": 2}]), "deck.carriageways[0]", "too narrow"),
        (beams(footways=[{"from_m": 5, "to_m": 6}]), "deck.footways[0].from_m", "overlaps"),
        (slab(members=25, divisions=200), "deck.divisions", "5,025 nodes; expected at most 2,500"),
        (slab(members=40), "deck.members", "under 0.2 m apart"),
        (beams(beam_spacings_m=[1, 1, 1]), "deck.beam_spacings_m", "add up to 3 m"),
        (beams(beam_spacings_m=[1.4, 2, 1.4]), "sections.main.shape", "4.16.1"),
        (beams(form="solid_slab"), "sections.main.shape", "choose another form"),
        (beams(transverse={"section": "main"}), "deck.transverse.section", "not a rectangle"),
        (beams(transverse={"section": "accross"}), "deck.transverse.section", "did you mean across"),
        (beams(bearings=[{"support": 3}]), "deck.bearings[0].support", "expected 1 to 2"),
        (
            beams(bearings=[{"support": 1}, {"support": 1, "members": [2]}]),
            "deck.bearings[1]",
            "earlier entry",
        ),
        (beams(diaphragms=[{"at_m": 11, "section": "main"}]), "deck.diaphragms[0].at_m", "off the deck"),
        (beams(other_members=SHORT), "deck.other_members[0].regions[0].to_m", "stop at 9 m"),
        (beams(end_supports={}), "deck.end_supports.anchorage_force_kn", "missing"),
        (
            beams(permanent_loads=[{"type": "fill", "load_kn_m": 3}]),
            "deck.permanent_loads[0]",
            "needs across_m",
        ),
        (slab((6, 6), redistribute=True), "deck", "only in a beam_and_slab deck"),
        (beams() | {"deterioration": [PIT | {"members": [5]}]}, "deterioration[0].members", "no member 5"),
        (beams() | {"deterioration": [PIT | {"bars": "botom"}]}, "deterioration[0].bars", "did you mean"),
        (beams() | {"deterioration": [PIT, SPALL]}, "deterioration[1].depth_mm", "half of the section"),
        (
            case() | {"deterioration": [PIT | {"bars": "main", "members": [1]}]},
            "deterioration[0].members",
            "grillage",
        ),
        (beams() | {"traffic": {"k_values": [{"level": "3t", "k": 0.3}]}}, "traffic", "model_2: true"),
        (
            lightweight(beams(shear_method="variable_angle_truss")),
            "materials.concrete.lightweight",
            "Eurocode",
        ),
    ],
)
def test_a_fault_is_named(data, place, words):
    with pytest.raises(InputError) as refusal:
        validate(bridge_from_data(data))
    assert any(dotted(each.path) == place and words in each.message for each in refusal.value.problems), (
        refusal.value
    )


def test_an_unknown_special_vehicle_is_refused_before_the_search():
    told = []
    with pytest.raises(InputError, match=r"special_vehicles\[0\].*SV-TT.*SV80"):
        rate(
            bridge_from_data(beams() | {"traffic": {"special_vehicles": ["SV-TT"]}}),
            progress=lambda f, _: told.append(f),
        )
    assert told == [0]


@pytest.mark.parametrize("name", ["beam-and-slab", "skew-slab", "continuous-deck"])
def test_a_deck_is_written_and_read_back_unchanged(name):
    bridge = bridge_from_data(fixture(name))
    assert read_bridge(dump_bridge(bridge)) == bridge
