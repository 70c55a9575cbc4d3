"""The structure and its model: the register's entry, scale drawings, steel, supports and detailing."""

from collections.abc import Iterator
from typing import Any

from engine.bridge import Bridge
from engine.bridge.deck import BarRun, EndSupport, LineBeam
from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.model import Deck
from engine.bridge.plate import Plate
from engine.bridge.sections import Bend, Section
from engine.bridge.units import named_decks
from reports.as_drawn import as_drawn
from reports.beam_words import beam_rows
from reports.chapters import whole_deck
from reports.chapters.frame import cover_and_movements, frame_facts
from reports.chapters.plate import plate_facts, plate_tables, plate_uses
from reports.chapters.whole_deck import Use
from reports.figures import exact, fixed
from reports.layout import Chapter, Grid, number, text
from reports.subject import Subject
from reports.words import bars_words, bent_up_words, links_words, spoken


def _register(subject: Subject) -> list[tuple[str, str]]:
    details = subject.context.structure
    located = details.latitude is not None and details.longitude is not None
    return [
        ("Name", subject.name),
        ("Reference", subject.reference),
        ("Owner", subject.context.owner),
        ("Carries", details.road),
        ("Crosses", details.obstacle),
        ("Place", details.place),
        (
            "Latitude, longitude",
            f"{fixed(details.latitude, 5)}, {fixed(details.longitude, 5)}" if located else "",
        ),
        ("Form", details.form),
        ("Year built", str(subject.year_built or "Not recorded")),
        ("Notes", details.notes),
    ]


def _end(support: EndSupport, free: str = "not held down") -> str:
    force = support.anchorage_force_kn
    words = [
        f"Bearing edge {exact(support.bearing_edge_mm)} mm from the centre line",
        "anchorage from the bars as described" if force is None else f"anchorage force {exact(force)} kN",
        "held down" if support.held_down else free,
    ]
    return "; ".join(words)


def _deck(deck: LineBeam | Grillage) -> list[tuple[str, str]]:
    count = len(deck.spans_m)
    spans = " + ".join(map(exact, deck.spans_m))
    joints = [*zip(sorted(deck.joints_at_supports), deck.joints(), strict=True)]
    arms = (("left", deck.cantilevers_m.left), ("right", deck.cantilevers_m.right))
    inner = f"Bearing edge {exact(deck.internal_supports.bearing_edge_mm)} mm from the centre line"
    breadth = deck.bearing_breadth_mm if isinstance(deck, LineBeam) else 0
    broad = f"; bearings {exact(breadth)} mm broad" if breadth else ""
    return [
        (
            "Effective spans" if count > 1 else "Effective span",
            f"{spans} m, {'continuous' if count > 1 + len(joints) else 'simply supported'}"
            + " between the joints" * (0 < len(joints) < count - 1),
        ),
        ("Joints", "; ".join(f"Over support {n}, at {exact(x)} m" for n, x in joints)),
        ("Hinges", ", ".join(f"{exact(each)} m" for each in deck.hinges_m)),
        ("Cantilevers", ", ".join(f"{exact(length)} m at the {side}" for side, length in arms if length)),
        ("Left end support" if deck.right_support else "End supports", _end(deck.end_supports)),
        ("Right end support", _end(deck.right_support) if deck.right_support else ""),
        ("Ends at the joints", _end(deck.joint_supports or deck.end_supports) if joints else ""),
        ("Internal supports", inner + broad if count > 1 + len(joints) else ""),
    ]


def _steel(section: Section) -> Iterator[list[str]]:
    def remarks(*flags: tuple[object, str]) -> str:
        words = "; ".join(words for flag, words in flags if flag)
        return words[:1].upper() + words[1:]

    for bars in section.bars:
        notes = remarks(
            (bars.depth_measured, "depth measured"),
            (bars.restrained, "restrained"),
            (bars.cover_mm is not None, f"cover {exact(bars.cover_mm)}"),
            (bars.bundle > 1, f"bundles of {bars.bundle}"),
        )
        yield [bars.name, bars_words(bars), exact(bars.depth_mm), bars.steel, notes]
    for tendon in section.tendons:
        notes = remarks(
            (True, tendon.system.replace("_", "-")),
            (tendon.bond != "bonded", tendon.bond),
            (
                tendon.form,
                (f"{exact(tendon.diameter_mm)} " if tendon.diameter_mm else "")
                + spoken(tendon.form or "").lower(),
            ),
            (tendon.duct_mm, f"ducts of {exact(tendon.duct_mm)}"),
            (tendon.prestress_mpa, f"{exact(tendon.prestress_mpa)} MPa after losses"),
            (tendon.depth_measured, "depth measured"),
        )
        amount = (f"{tendon.count} no., " if tendon.count else "") + f"{exact(tendon.area_mm2)} mm²"
        yield [tendon.name, amount, exact(tendon.depth_mm), tendon.steel, notes]
    if upright := section.vertical_tendons:
        amount = f"{exact(upright.area_mm2)} mm² at {exact(upright.spacing_mm)}"
        yield [
            "vertical tendons",
            amount,
            "",
            upright.steel,
            f"{exact(upright.prestress_mpa)} MPa after losses",
        ]
    if links := section.links:
        end = links.anchorage
        notes = remarks(
            (True, "links"),
            (links.leg_spacing_mm, f"legs at {exact(links.leg_spacing_mm)}"),
            (end, f"{exact(end.bend_deg)}° bend, then {exact(end.extension_mm)}" if end else ""),
        )
        yield [links.name, links_words(links), "", links.steel, notes]
    if bent := section.bent_up_bars:
        yield [bent.name, bent_up_words(bent), "", bent.steel, "Bent-up bars"]
    yield from beam_rows(section)


def _concretes(section: Section) -> str:
    in_situ = f", with “{section.in_situ.concrete}” in situ" if section.in_situ else ""
    return f"material “{section.concrete}”{in_situ}"


def _detailing(run: BarRun) -> list[str]:
    def end(bend: Bend | None) -> str:
        if bend is None:
            return "Straight"
        radius, extension = exact(bend.internal_radius_mm), exact(bend.extension_mm)
        return f"{exact(bend.angle_deg)}°, radius {radius}, then {extension}"

    laps = "; ".join(f"{exact(lap.from_m)} to {exact(lap.to_m)}" for lap in run.laps)
    return [run.bars, exact(run.from_m), exact(run.to_m), end(run.start_bend), end(run.end_bend), laps]


def _layout(deck: Deck) -> tuple[list[tuple[str, str]], list[Use], list[list[str]]]:
    """The facts of the deck, where each section is used, and the rows of detailing."""
    if isinstance(deck, Imported | Frame):
        uses = [use for each in deck.members for use in whole_deck.region_uses(each.stretches(), each.name)]
        if isinstance(deck, Imported):
            return whole_deck.imported_facts(deck), uses, []
        described = (each for each in deck.members if each.given.detailing)
        return (
            frame_facts(deck),
            uses,
            [row for e in described for row in ([e.name], *map(_detailing, e.given.detailing))],
        )
    if isinstance(deck, Plate):
        inner = deck.internal_supports.bearing_edge_mm
        supports = [
            (
                "Supports at an edge",
                _end(deck.end_supports, "held down only where the table of supports says so"),
            ),
            ("Any other supports", f"Bearing edge {exact(inner)} mm from the centre line" if inner else ""),
        ]
        return [*plate_facts(deck), *supports], list(plate_uses(deck)), []
    facts, detailing = _deck(deck), list(map(_detailing, deck.detailing))
    if isinstance(deck, LineBeam):
        facts += cover_and_movements(deck.cover, deck.movements)
        return facts, list(whole_deck.region_uses(deck.regions)), detailing
    for members, other in whole_deck.other_members(deck):
        facts.append((f"End supports of {members}", _end(other.end_supports) if other.end_supports else ""))
        if other.detailing:
            detailing += [[members.capitalize()], *map(_detailing, other.detailing)]
    form, *rest = whole_deck.grillage_facts(deck)
    return [form, facts[0], *rest, *facts[1:]], list(whole_deck.grillage_uses(deck)), detailing


def _tables(deck: Deck) -> list[Grid]:
    if isinstance(deck, Imported):
        return [whole_deck.imported_members(deck)]
    return plate_tables(deck) if isinstance(deck, Plate) else []


def _model(bridge: Bridge, deck: Deck) -> dict[str, Any]:
    facts, uses, detailing = _layout(deck)
    sections = {name: bridge.sections[name] for name, _ in uses}
    between = ", " if isinstance(deck, LineBeam) else "; "
    places = {name: between.join(where for each, where in uses if each == name) for name in sections}
    steel = (
        [name if i == 0 else "", *row]
        for name, each in sections.items()
        for i, row in enumerate(_steel(each))
    )
    return {
        "deck": facts,
        "model": bridge,
        "kind": deck.analysis,
        "tables": _tables(deck),
        "sections": [
            (name, each, f"{spoken(each.member)}; {_concretes(each)}; {places[name]}")
            for name, each in sections.items()
        ],
        "steel": Grid(
            f"Steel in each section, in mm. Depths are from the {'outer' if isinstance(deck, Frame) else 'top'} face",
            [
                text("Section", 15),
                text("Steel", 15),
                text("Amount", 22),
                number("Depth", 9),
                text("Material", 17),
                text("Notes", 22),
            ],
            steel,
        ),
        "detailing": Grid(
            "Bar ends and laps. Bends are in mm",
            [
                text("Bars", 16),
                number("From, m", 9),
                number("To, m", 9),
                text("Start", 24),
                text("End", 24),
                text("Laps, m", 18),
            ],
            detailing,
        ),
    }


def chapter(subject: Subject) -> Chapter:
    decks = [
        _model(each.bridge, deck) | {"name": f"{each.name}: " * each.among_others}
        for each in (named_decks(subject.model) if subject.model else ())
        if (deck := each.bridge.deck)
    ]
    typed, derived = as_drawn(subject.model, subject.loading) if subject.model else ([], [])
    drawn = [
        Grid(
            "Figures as drawn",
            [text("Figure", 56), text("As typed", 24), number("Metric", 20)],
            (each[1:] for each in typed),
        ),
        Grid(
            "Figures worked out from the drawings",
            [text("Figure", 36), text("From", 49), number("Result", 15)],
            (each[1:] for each in derived),
        ),
    ]
    values = {"register": _register(subject), "decks": decks, "drawn": [*filter(None, drawn)]}
    return Chapter("description", "The structure", values)
