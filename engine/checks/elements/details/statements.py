"""The words of the notices that go with details."""

from engine.bridge import Bridge
from engine.record import MayOverstate, Notice, wording

#: Title, clause and text, by key.
_STATEMENTS = {
    # Not assessed
    "punching": (
        "Punching elsewhere",
        "6.11",
        "Only these elements check it: {elements}.",
    ),
    "moment-transfer": MayOverstate(
        "{name}: moment transfer",
        "6.11",
        "The load is taken as concentric. CS 455 has no rule for a moment between a column and the slab, which "
        "lowers the punching resistance, and no factor was entered for it.",
    ),
    "in-plane-bending": (
        "{name}: in-plane forces with bending",
        "6.1, 6.4",
        "Bending is not checked with the in-plane forces. Bars that both need are shared only as was entered.",
    ),
    "corbel": (
        "{name}: the rules for corbels",
        "10.2",
        "CS 455 hands corbels to CS 466, which Spanrate does not hold. This element is a strut-and-tie "
        "model to 5.11 alone. The supporting member is not checked.",
    ),
    "half-joint": (
        "{name}: the rules for half joints",
        "10.2",
        "CS 455 hands half joints to CS 466, which Spanrate does not hold. The nibs are strut-and-tie models to "
        "5.11 alone. Cracking at the re-entrant corner, and the bearing itself, are not checked.",
    ),
    "no-outside-result": MayOverstate(
        "{name}",
        "{clause}",
        "It needs {document}, and no external result is recorded. The rating does not allow for it, and may be "
        "too high.",
    ),
    # Warnings
    "deck-defects": MayOverstate(
        "{name}: the deck's deterioration",
        "2.12, 5.12",
        "The deck's defects and condition factor are not applied to it. Only the losses entered with it are.",
    ),
    "truss-supports": MayOverstate(
        "{name}: supports that share the load",
        "5.12",
        "Equilibrium does not fix its reactions, so they are taken as whatever suits the model best. If a support "
        "can give way, as one that takes an arch's thrust may, the rating is too high. Release it.",
    ),
    "outside-relieves": (
        "{name}: an external result replaces one of Spanrate's checks",
        "{clause}",
        "It stands in for {check}. With all of its own checks, Spanrate's rating of the deck is {rating}. Elsewhere in "
        "this result, the deck's own factor is that of the checks which remain.",
    ),
    "outside-defects": MayOverstate(
        "{name}: deterioration since the external result",
        "2.12",
        "The external result is dated {dated}, and may not allow for {defects}.",
    ),
    "outside-ductility": MayOverstate(
        "{name}: corroded bars in a plastic analysis",
        "A2.2",
        "The deck has local corrosion. Such bars should not count unless tests show that they are still ductile.",
    ),
    # Assumptions
    "punching-bars": (
        "Bars that resist punching",
        "Table 6.11, 6.11.3",
        "The tension bars run square to each other, and are anchored beyond every perimeter. Those with cracked "
        "or spalled cover count for 70% of their area, and those with no cover for nothing. Tendons do not count.",
    ),
    "punching-wheels": (
        "Wheels for punching",
        "6.11.2, CS 454",
        "Wheels spread through the surfacing to the top of the slab. Groups take in two lanes, two vehicles of a "
        "convoy, or a special vehicle and one lane beside it. Supports do not enhance the resistance. HB takes the "
        "smaller of the loading set's two contact areas. Model 2 has no wheels, so punching does not limit K.",
    ),
    "punching-at-an-end": MayOverstate(
        "{name}: the end of the slab",
        "Table 6.11",
        "The slab stops at or near {ends}, but its perimeters are taken to pass all round the load, so the "
        "resistance may be too high. Give that edge among the element's edges.",
    ),
    "punching-on-a-plate": MayOverstate(
        "{name}: the edges of the plate",
        "Table 6.11",
        "Punching does not read the plate's outline. Its perimeters are taken to pass all round the load, so the "
        "resistance may be too high. Give the nearest edges under edges, even if they are far away.",
    ),
    "punching-edges": (
        "{name}: edges",
        "Table 6.11",
        "The slab is taken to have no unsupported edge near the load.",
    ),
    "truss": (
        "Strut-and-tie models",
        "5.12, 5.13",
        "The assessor chose each model, and only a corbel's or a half joint's is optimised. Ties lie on the bars "
        "that they stand for. The region's own weight counts only where it is entered as a load. Whatever "
        "carries the reactions is not checked.",
    ),
    "truss-shared": (
        "{name}: load that is shared",
        "5.11",
        "The model is statically indeterminate. Its ties are anchored for their yield force and have lost no "
        "section, so the load is shared in the way that carries most, which is a lower bound.",
    ),
    "truss-brittle": (
        "{name}: load that is not shared",
        "9.1.2, A2.2",
        "The model is statically indeterminate, but these are corroded or would slip before they yield: {ties}. "
        "They are left out, or the ties that would share load with them are, whichever carries more.",
    ),
    "nibs": (
        "Half joints",
        "5.11 to 5.14, 9.2",
        "Each nib has the model that carried most of those tried, with every strut taken as cracked. Hangers, and "
        "ends that are given as fixed or running on, develop their yield force. Beyond nodes E and F, the member "
        "is left to the deck's own checks. The whole load passes through the bearing, square to the joint.",
    ),
    "nib-single": (
        "{name}: bars that do not act together",
        "9.1.2, A2.2",
        "Only the {bars} count. The orthogonal and diagonal bars share the load only where that carries more, "
        "and none of them or of the main bars is corroded or would slip before it yields.",
    ),
    "tie-room": (
        "{name}: anchorage that the concrete cuts short",
        "5.14",
        "The straight length that counts is the one that fits within the concrete: {ends}. If the concrete "
        "goes on, describe more of it.",
    ),
    "tie-ends": (
        "{name}: anchorage that is not calculated",
        "5.14",
        "The bars are taken to develop their yield force at {ends}.",
    ),
    "equal-loads": (
        "{name}: loads that act together",
        "5.12",
        "Nodes {nodes} take equal loads at the same time. Unequal loads are not checked.",
    ),
    # Readings
    "punching-perimeters": (
        "Punching perimeters",
        "Table 6.11, 6.11.6, 6.11.8",
        "The drawings of Table 6.11 are read as square-cornered perimeters at 1.5d. Each is also run out to every "
        "unsupported edge, with the factor 0.8, and the weakest governs. A group's loaded area is the rectangle "
        "around it. a_v is at least d / 2. A small opening is ignored only if it touches the loaded area. Faces "
        "on an edge, or facing an opening, are left out of u_o.",
    ),
    "in-plane": (
        "In-plane forces",
        "Eq 6.4.1a, 6.4.1b",
        "The sums of Equation 6.4.1a are read as those of the bars alone, and its right side as squared. In both "
        "equations neither bracket on the left may be negative. γ_ms on the concrete is read as γ_mc. Equation "
        "6.4.1b is used as it stands, though it leaves out the compression that balances the bars' tension.",
    ),
    "truss-limits": (
        "Stress limits of struts and nodes",
        "5.15",
        "BS EN 1992-2 is not held. The limits are the recommended ones of EN 1992-1-1, 6.5, taken second-hand, "
        "with ν′ = 1 − f_ck / 250, f_ck = 0.8 f_cu and α_cc = 0.85. Check them against the UK annex. A strut is "
        "no wider than its nodes allow, and no enhancement is taken for confinement or for bond over a bearing.",
    ),
    "nib-damage": (
        "Deterioration of a half joint",
        "A2.1, A2.2",
        "A record acts on the whole breadth, in each nib that has bars of that name. Where their bond is not "
        "calculated, bars with cracked or lost cover count for 70%, and "
        "bars that stand out by over half their size for nothing.",
    ),
    # Technical approval
    "outside-result": (
        "{name}: external result for {subject}",
        "{clause}",
        "Its factors were found outside Spanrate, which has not checked them, their loading or the condition that "
        "they assume. They come from {source}, dated {dated}. The attachment is {file}, SHA-256 {sha256}{held}.",
    ),
    "outside-replaces": (
        "{name}: external result in place of Spanrate's check",
        "{clause}",
        "It replaces the check of {check}, and nothing else. {figures} Wherever it has no figure, Spanrate's own "
        "check stands. Diagrams and sensitivity to corrosion are those of Spanrate's own checks.",
    ),
}


_notice = wording(_STATEMENTS)


def detail_statement(key: str, **words: str) -> Notice:
    """A notice that names an element has the name in its key."""
    return _notice(key, words.get("name", ""), **words)


def warn_of_deck_defects(bridge: Bridge, name: str) -> list[Notice]:
    weakened = bridge.deterioration or (bridge.deck and bridge.deck.condition_factor < 1)
    return [detail_statement("deck-defects", name=name)] if weakened else []


def other_punching(bridge: Bridge) -> list[Notice]:
    """It takes the place of a deck's notice that no punching is checked."""
    names = ", ".join(each.name for each in bridge.elements if each.type.endswith("_punching"))
    return [detail_statement("punching", elements=names)] if bridge.deck else []
