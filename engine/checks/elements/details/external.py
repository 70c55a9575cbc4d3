"""A result that was found outside Spanrate, or the lack of one."""

from collections.abc import Mapping, Sequence

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.deterioration import LocalCorrosion
from engine.bridge.elements.external import External, OutsideResult
from engine.bridge.grillage import Grillage
from engine.bridge.joints import sections_used
from engine.bridge.model import analysis_of
from engine.bridge.plate import Plate
from engine.bridge.traffic import Traffic as AskedTraffic
from engine.bridge.units import alike, between_joints, named_deck
from engine.checks.check import Words, Working
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.details.statements import detail_statement
from engine.checks.finding import Finding
from engine.errors import InputError
from engine.loading import LEVEL_TITLES, LEVELS, LoadingSet
from engine.loading.cases import LoadCase
from engine.loading.combinations import Unchecked
from engine.loading.footbridge import to_required_crowd
from engine.loading.model import CROWD
from engine.loading.special import CASES
from engine.mechanics.limits import LARGEST_FACTOR, rounded_down
from engine.members.defects import defect_title
from engine.place import MemberKind
from engine.record import Sheet
from engine.results.traffic import Traffic

#: The title of each subject, its clause, and what CS 455 hands it to.
SUBJECTS = {
    "half_joint": ("Half joint", "10.2", "an assessment to CS 466"),
    "corbel": ("Corbel", "10.2", "an assessment to CS 466"),
    "freyssinet_hinge": ("Freyssinet hinge", "10.3", "an assessment to CS 468"),
    "deck_hinge": ("Deck hinge", "10.4", "an assessment to CS 467"),
    "bearing": ("Bearing", "10.5", "an assessment to CS 459"),
    "membrane_action": ("Compressive membrane action", "4.9", "an analysis to CD 360"),
    "plastic_analysis": ("Yield-line or other plastic analysis", "4.10, 4.11", "a plastic analysis"),
    "non_linear_analysis": ("Non-linear analysis", "4.12 to 4.14", "a non-linear analysis"),
    "other": ("Other feature", "4.1", "an assessment of its own"),
}
REPLACED = {
    "slab_bending": "bending in the slab deck",
    "deck_slab_bending": "bending in the slab between the beams",
    "cantilever_bending": "bending in the edge cantilevers",
}
#: The members whose bending each kind of result stands in for.
REPLACED_IN = {
    "slab_bending": (MemberKind.SPAN, MemberKind.STRIP, MemberKind.PLATE),
    "deck_slab_bending": (MemberKind.DECK_SLAB,),
    "cantilever_bending": (MemberKind.EDGE_CANTILEVER,),
}


def replaced_words(replaces: str, spans: Sequence[int]) -> str:
    numbers = ", ".join(map(str, sorted(set(spans))))
    return REPLACED[replaces] + (f" ({'spans' if spans[1:] else 'span'} {numbers})" if spans else "")


def outside_figure(
    result: OutsideResult, loading: LoadCase, traffic: AskedTraffic, loading_set: LoadingSet
) -> tuple[float, str] | None:
    """The factor for a loading, and where it came from. One for a more onerous loading is a lower bound."""
    if loading.kind == "model_2":
        return None if result.model_2_k is None else (result.model_2_k, "As given.")
    if crowd := next((each for each in result.levels if each.level == loading.key == CROWD), None):
        multiple, scaled = to_required_crowd(loading_set, CROWD, crowd.crowd_kn_m2)
        factor = min(crowd.capacity_factor / multiple, LARGEST_FACTOR)
        return factor, f"Given as {crowd.capacity_factor:g}{scaled}." if scaled else "As given."
    if loading.kind == "level":
        given: dict[str, float] = {each.level: each.capacity_factor for each in result.levels}
        heavier = LEVELS[LEVELS.index(loading.name) :: -1] if loading.name in LEVELS else (loading.name,)
        level = next((each for each in heavier if each in given), None)
        note = (
            "As given."
            if level == loading.name
            else f"That given for {LEVEL_TITLES[level or 'none'].lower()}, which is heavier."
        )
        return (given[level], note) if level else None
    named = (each for each in result.vehicles if each.vehicle == loading.name)
    heavy = (each for each in named if not each.hb_units or each.hb_units >= (traffic.hb_units or 0))
    cases = {(each.speed, each.accompanied): each.reserve_factor for each in heavy}
    if (own := cases.get((loading.speed, loading.accompanied))) is not None:
        return own, "As given."
    worse = [
        v
        for (speed, other), v in cases.items()
        if speed in ("normal", loading.speed) and other >= loading.accompanied
    ]
    return (min(worse), "That given for a more onerous case of the vehicle.") if worse else None


def _objection(bridge: Bridge, replaces: str) -> str:
    """Why the deck has no such check to replace."""
    deck = bridge.deck
    if not isinstance(deck, LineBeam | Grillage | Plate):
        return "only a check of a line beam, a grillage or a plate can be replaced"
    if getattr(deck, "plastic", False):
        return "the slab is rated by plastic analysis already; leave out plastic"
    if isinstance(deck, Plate) or analysis_of(deck) == "plate":
        return "" if replaces == "slab_bending" else "on a plate, only slab_bending can be replaced"
    if deck.redistribute:
        return "the deck's moments are redistributed already; leave out redistribute"
    if replaces == "slab_bending":
        slabs = all(bridge.sections[each.section].member == "slab" for each in deck.regions)
        if not slabs or any(bridge.sections[each].tendons for each in sections_used(deck)):
            return "it is for a deck whose every section is a reinforced slab"
        return (
            "on a grillage it is for a solid slab"
            if isinstance(deck, Grillage) and deck.form != "solid_slab"
            else ""
        )
    if not isinstance(deck, Grillage):
        return "only a grillage checks that"
    if replaces == "deck_slab_bending":
        return "it is for a deck of beams and a slab" if deck.form != "beam_and_slab" else ""
    return "the deck has no edge cantilever" if deck.body() == (0, deck.width_m) else ""


def check_replacement(bridge: Bridge, given: External) -> None:
    """The deck must have the check, and the result must say which of its lengths it is for, unless all are alike."""
    assert given.replaces
    deck = named_deck(bridge, given.deck)
    if objection := _objection(deck.bridge, given.replaces):
        raise InputError(objection, ("replaces",))
    units = between_joints(deck)
    lengths = "; ".join(", ".join(map(str, each.spans)) for each in units if each.spans)
    if not given.spans and len(alike(units)) > 1:
        message = (
            f"missing; the lengths between the joints differ, so give the spans that it covers: {lengths}"
        )
        raise InputError(message, ("spans",))
    if given.spans and set(given.spans) != {
        n for each in units if each.covered_by(given) for n in each.spans
    }:
        expected = f"expected whole lengths between joints, from: {lengths}"
        raise InputError(expected if units[1:] else "the deck has no joints; leave it out", ("spans",))


class ExternalChecker(Checker):
    external = True

    def __init__(self, context: Context, given: External) -> None:
        super().__init__(context)
        self.given, (subject, self.clause, document) = given, SUBJECTS[given.subject]
        self.words = {"name": given.name, "subject": subject[0].lower() + subject[1:], "clause": self.clause}
        self.title, self.rated = (
            f"{subject}: external result" if given.result else subject,
            bool(given.result),
        )
        #: Where it replaces a check: what governs the deck with every check of our own, by loading.
        self.own: dict[str, Finding] = {}
        if given.subject == "freyssinet_hinge":
            self.words["subject"] = subject
        if given.replaces:
            check_replacement(context.shared.bridge, given)
        if given.result:
            self._describe(given.result)
        else:
            self.facts = [("Needs", document[0].upper() + document[1:])]
            self.notices.not_assessed.append(
                detail_statement("no-outside-result", document=document, **self.words)
            )

    def _describe(self, result: OutsideResult) -> None:
        file, dated, records = (
            result.attachment,
            f"{result.dated.day} {result.dated:%B %Y}",
            (self.context.bridge if self.given.deck else self.context.shared.bridge).deterioration,
        )
        self.facts = [("Source", f"{result.source}, {dated}"), ("Method", result.method)]
        self.facts += [("Attachment", file.name), ("SHA-256", file.sha256)]
        if self.given.replaces:
            self.facts.append(
                ("Replaces", f"Spanrate's check of {replaced_words(self.given.replaces, self.given.spans)}")
            )
        held = "" if file.held else ", which is cited but is not held with the structure's records"
        words = {
            "source": result.source,
            "dated": dated,
            "file": file.name,
            "sha256": file.sha256,
            "held": held,
        }
        self.notices.technical_approval.append(detail_statement("outside-result", **words, **self.words))
        if later := [
            e.label or defect_title(e).lower()
            for e in records
            if not e.recorded_on or e.recorded_on > result.dated
        ]:
            defects = f"these defects, which are later or undated: {', '.join(later)}"
            self.notices.warnings.append(
                detail_statement("outside-defects", name=self.given.name, dated=dated, defects=defects)
            )
        if self.given.subject == "plastic_analysis" and any(
            isinstance(each, LocalCorrosion) for each in records
        ):
            self.notices.warnings.append(detail_statement("outside-ductility", name=self.given.name))

    def figure(self, case: LoadCase) -> tuple[float, str] | None:
        assert self.given.result
        return outside_figure(self.given.result, case, self.context.bridge.traffic, self.context.loading_set)

    def replace(self, own: Mapping[LoadCase, Finding], rating: str) -> None:
        """Say what the deck gives with every check of our own: by loading, and as its rating."""
        assert self.given.replaces
        self.own, check = (
            {case.key: each for case, each in own.items()},
            replaced_words(self.given.replaces, self.given.spans),
        )
        figures = " ".join(
            f"{case.title}: {figure[0]:.3f}, against Spanrate's {rounded_down(each.factor):.3f}."
            for case, each in own.items()
            if (figure := self.figure(case))
            and (case.kind != "special" or (case.speed, case.accompanied) == CASES[0])
        )
        relieves = detail_statement(
            "outside-relieves", check=check, rating=LEVEL_TITLES[rating].lower(), **self.words
        )
        self.notices.warnings.append(relieves)
        self.notices.technical_approval.append(
            detail_statement("outside-replaces", check=check, figures=figures, **self.words)
        )

    def findings(self, loading: LoadCase) -> list[Finding]:
        assert self.given.result
        sheet, own, figure = (
            Sheet(),
            self.own.get(loading.key),
            self.figure(loading),
        )
        if own:
            note = f"{own.words.title}: {own.place.words}."
            sheet.given(
                own.words.clause,
                "The deck's factor with all of Spanrate's own checks",
                "C_own",
                rounded_down(own.factor),
                note=note,
            )
        if figure:
            (factor, note), title = figure, f"External result: {self.words['subject']}"
            sheet.given(
                self.clause,
                "Factor found outside Spanrate",
                "C",
                factor,
                note=f"{note} Spanrate has not checked it.",
            )
            title = f"External result, against Spanrate's {rounded_down(own.factor):.3f}" if own else title
        elif own:
            factor, title = rounded_down(own.factor), "No external figure, so Spanrate's own checks stand"
            lighter = [e.capacity_factor for e in self.given.result.levels if e.level in LEVELS]
            if loading.name in LEVELS and min(lighter, default=factor) < factor:
                factor, title = min(lighter), "External result for a lighter level, which this one includes"
                sheet.given(self.clause, title, "C", factor)
        else:
            raise Unchecked("the external result has no figure for it")
        working = Working([sheet.calculation("External result")])
        source = Traffic(kind="none", description=self.given.result.source)
        # The nudge keeps a figure such as 1.005 from being rounded down through its binary error.
        factor = factor and factor + 1e-9
        return [
            Finding(Words("external", title, self.clause), factor, placed=source, working=lambda _: working)
        ]
