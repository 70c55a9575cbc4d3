"""The basis of the assessment: method, Approval in Principle, departures, and the engine's notices."""

from collections.abc import Iterable

from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.model import Deck, analysis_of
from engine.bridge.plate import Plate
from engine.bridge.units import named_decks
from engine.record import Notice
from reports.context import Aip, ApprovalItem, CheckItem
from reports.figures import day, exact
from reports.layout import Chapter, Grid, text, titled
from reports.subject import Rated, Subject

_METHODS = {"formula": "The formulae of CS 455", "strain_compatibility": "Strain compatibility"}


def approval_items(subject: Rated) -> list[ApprovalItem]:
    """The context's items, and any in the result that it does not mention."""
    given = subject.context.approval_items
    known = {each.key for each in given} | {(each.title, each.text) for each in given}
    others = (n for n in subject.result.technical_approval if not {n.key, (n.title, n.text)} & known)
    return [*given, *(ApprovalItem(title=n.title, text=n.text, clause=n.clause) for n in others)]


def check_words(subject: Rated, item: CheckItem) -> list[str]:
    """What an independent model gives, the checker's note, and what the approver made of it."""
    lines = [item.text, *([f"The checker's note: {item.note}"] if item.note else ())]
    if item.reason:
        lines.append(f"The approver overruled it: {item.reason}")
    elif item.disagrees and any(subject.signed("approver")):
        lines.append("The approver overruled it, and gave no reason.")
    return lines


def warnings(subject: Rated) -> list[Notice]:
    """Those from the check come first. Disagreements, and reasons why the rating may be too high, go apart."""
    check = (
        Notice(key="", title=each.title, text=" ".join(check_words(subject, each)))
        for each in subject.context.check_items
        if not each.disagrees
    )
    return [*check, *subject.result.other_warnings]


def _analysis(deck: Deck) -> str:
    if isinstance(deck, Imported):
        return f"Load effects imported from another analysis: {deck.source}"
    if isinstance(deck, Frame):
        return "Elastic plane frame"
    if isinstance(deck, Plate | Grillage) and deck.plastic:
        return "Plastic lower bound for bending (4.10), and an elastic plate for shear"
    return f"Elastic {analysis_of(deck).replace('_', ' ')}{', with redistribution (4.5)' * deck.redistribute}"


def method_facts(subject: Subject, *, modelled: bool = True) -> list[tuple[str, str]]:
    """`modelled` adds the methods of the bridge file, which need not be those that an AIP proposes."""
    facts = [
        ("Resistance", "DMRB CS 455, The assessment of concrete highway bridges and structures"),
        ("Loading", f"{subject.loading.name}, version {subject.loading.version}"),
        ("Limit state", "Ultimate"),
    ]
    for unit in named_decks(subject.model) if modelled and subject.model else ():
        if not (deck := unit.bridge.deck):
            continue
        own = [
            ("Analysis", _analysis(deck)),
            ("Moment resistance", _METHODS[deck.moment_method]),
            *[("Shear resistance", "Variable angle truss (5.10)")] * (deck.shear_method != "additive"),
            *[("Torsion", "Eurocode (5.22)")] * (getattr(deck, "torsion_method", "") == "eurocode"),
            ("Condition factor", exact(deck.condition_factor)),
        ]
        facts += [(unit.name, "\n".join(map(": ".join, own)))] if unit.among_others else own
    return [*facts, ("Category", "Not yet agreed" if subject.category is None else str(subject.category))]


def aip_facts(aip: Aip) -> list[tuple[str, str]]:
    return [
        ("Scope", aip.scope),
        ("Methods", "\n".join(aip.methods)),
        ("Strengths", "\n".join(aip.strengths)),
        ("Loading", aip.loading),
        ("Departures", "\n".join(aip.departures) or "None"),
        ("Conditions", aip.conditions),
    ]


def _notices(caption: str, heading: str, notices: Iterable[Notice]) -> Grid:
    rows = ([each.clause, titled(each.title, each.text)] for each in notices)
    return Grid(caption, [text("Clause", 15), text(heading, 85)], rows)


def chapter(subject: Rated) -> Chapter:
    result, aip, reasons = subject.result, subject.context.aip, subject.context.accepted_reasons
    agreement = []
    if aip:
        agreed = ", ".join(filter(None, (aip.agreed_by, day(aip.agreed_on)))) if aip.agreed_on else "Not yet"
        agreement = [
            *aip_facts(aip),
            ("Agreed", agreed),
            ("Expires", day(aip.expires_on) if aip.expires_on else ""),
        ]
    items = (
        [
            each.clause,
            titled(each.title, each.text),
            ("Agreed" if each.agreed_in_aip else "Not agreed") if aip else "",
        ]
        for each in approval_items(subject)
    )
    omitted = (
        [each.clause, titled(each.title, each.text), reasons.get(each.key) or "None accepted"]
        for each in result.not_assessed
    )
    values = {
        "method": method_facts(subject),
        "agreement": agreement,
        "items": Grid(
            "Items for the approver", [text("Clause", 15), text("Item", 71), text("In the AIP", 14)], items
        ),
        "omitted": Grid(
            "Required checks that were not made",
            [text("Clause", 15), text("Check", 50), text("Reason for leaving it out", 35)],
            omitted,
        ),
        "doubts": _notices("The rating may be too high", "Reason", result.doubts),
        "warnings": _notices("Warnings", "Warning", warnings(subject)),
        "assumptions": _notices("What the calculation takes to be true", "Assumption", result.assumptions),
        "readings": _notices("Where the text allows two readings, the one taken", "Reading", result.readings),
    }
    return Chapter("basis", "Basis and departures", values)
