"""An element, as a part of the bridge that is rated."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from engine.analysis.loaded_length import Carried, long_at_supports
from engine.bridge import Bridge
from engine.bridge.deterioration import Deterioration, LocalCorrosion
from engine.bridge.elements import Element
from engine.bridge.elements.base import DeckReaction
from engine.checks.elements.context import Context, DeckLoads, Shared
from engine.checks.elements.defects import recorded_loss
from engine.checks.finding import Finding, lowered, not_assessed
from engine.errors import InputError, Problem
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase
from engine.loading.combinations import MAX_COMBINATIONS, TooManyCombinations, Unchecked
from engine.loading.footbridge import as_applied
from engine.place import MemberKind, Place
from engine.rating.deck import Part
from engine.rating.plausibility.places import parts
from engine.record import SILENT

#: The most chords that are tried below a factor of 1, and the least gain for which another is taken.
_CHORDS, _WORTHWHILE = 10, 1e-3


def _loaded(bridge: Bridge, given: Element) -> list[Element]:
    """The element, and then those that it carries: a base's column, and that column's crosshead."""
    under = getattr(getattr(given, "loads", None), "crosshead", None)
    name = under.name if under else getattr(given, "carries", None)
    return [given, *(e for each in bridge.elements if each.name == name for e in _loaded(bridge, each))]


def _sides_refusal(bridge: Bridge, given: Element) -> InputError | None:
    """The refusal for too many combinations, where they come from the two sides of a joint on a crosshead."""
    for each in _loaded(bridge, given):
        if each.type == "crosshead" and any(e.side for bearing in each.bearings for e in bearing.reactions):
            return InputError(
                f"its loads combine in over {MAX_COMBINATIONS:,} ways. The two sides of a joint load {each.name} "
                "independently, unless every bearing lists both, with the same members and share. List them so, "
                "with each pair of bearings at one at_m, or list each member once, with no side. "
                "If they truly differ, give the bearings' loads as effects. Merge any load cases too"
            )
    return None


class RatedElement(Part):
    def __init__(self, shared: Shared, index: int, given: Element) -> None:
        # Most bridges have no elements, and a command should start quickly.
        from engine.checks.elements.kinds import KINDS

        self.shared, self.index, self.given = shared, index, given
        with self._located():
            self.context = Context(shared, given)
            self.checker = KINDS[given.type](self.context, given)
            self.context.check_records()
        self.records, self._place = self.context.records, Place(given.name, MemberKind.ELEMENT)
        #: Those that reach it, each with the name of its deck.
        self.reactions = [
            part.model_copy(update={"deck": shared.bridge.deck_of(part, holder)})
            for holder in _loaded(shared.bridge, given)
            for _, part in parts(holder)
            if isinstance(part, DeckReaction)
        ]
        self.supports = sorted({each.support for each in self.reactions if each.support})
        #: Each deck and hinge whose reaction it takes, with each member of the deck that it takes it from.
        self.seats = {
            (str(each.deck), each.hinge, number)
            for each in self.reactions
            if each.hinge
            for number in each.members or range(1, getattr(self.deck_of(each), "members", 1) + 1)
        }
        self.hinges = sorted({(deck, hinge) for deck, hinge, _ in self.seats})
        carried = {
            each.deck: (
                self.deck_of(each),
                sorted(e.support for e in self.reactions if e.support and e.deck == each.deck),
            )
            for each in self.reactions
            if each.support
        }
        if carried:
            (deck, supports), *others = carried.values()
            self.long = long_at_supports(deck, supports, shared.loading_set, *others)
            self._place = replace(self._place, along=deck.supports()[supports[0] - 1])
        elif shared.deck and (self.hinges or getattr(given, "replaces", None)):
            along = (sorted(self.deck_of(e).hinges_m)[e.hinge - 1] for e in self.reactions if e.hinge)
            self.long, self._place = shared.deck.long, replace(self._place, along=min(along, default=0))

    def deck_of(self, reaction: DeckReaction) -> Carried:
        deck = self.shared.bridges[str(reaction.deck)].deck
        assert isinstance(deck, Carried)
        return deck

    @contextmanager
    def _located(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            sides = isinstance(error, TooManyCombinations) and _sides_refusal(self.shared.bridge, self.given)
            whole = ("deck", "other_decks", "traffic", "materials", "sections", "year_built")
            raise InputError(
                each
                if each.path and each.path[0] in whole
                else Problem(each.message, ("elements", self.index, *each.path))
                for each in (sides or error).problems
            ) from None

    def _checked(self, case: LoadCase) -> list[Finding]:
        with self._located():
            if not (found := self.checker.findings(case)):
                raise Unchecked("it has no check for it")
            if case.accompanied and (self.supports or self.hinges) and any(each.factor < 1 for each in found):
                found = lowered(found, (each for each in self._below_one(case) if each.factor < 1))
        return found

    def _below_one(self, case: LoadCase) -> list[Finding]:
        """Each chord starts at the factor that the last has shown to be safe, and so lies closer to the curve."""
        found, safe = list[Finding](), 0.0
        for _ in range(_CHORDS):
            closer = self.checker.findings(replace(case, chord_from=safe))
            least = min(each.factor for each in closer)
            if found and least < safe + _WORTHWHILE:
                break
            found, safe = closer, least
            if not 0 < safe < 1 - _WORTHWHILE:
                break
        return found

    def findings(self, case: LoadCase, *, by_member: bool = False) -> list[Finding]:
        try:
            found = self._checked(case)
        except Unchecked as reason:
            found = [not_assessed(str(reason))]
        return [
            replace(e, place=replace(self._place, part=e.words.part)) for e in sorted(found, key=Finding.rank)
        ]

    def with_records(self, records: tuple[Deterioration, ...], changed: int | None) -> "RatedElement":
        return RatedElement(self.shared, self.index, self.given.model_copy(update={"deterioration": records}))

    def recorded_loss(self, index: int) -> float:
        record = self.records[index]
        assert isinstance(record, LocalCorrosion)
        return recorded_loss(SILENT, self.context, record)


def rated_elements(
    bridge: Bridge, loading_set: LoadingSet, deck: DeckLoads | None = None
) -> list[RatedElement]:
    """This checks their inputs, and places no traffic."""
    if not bridge.elements:
        return []
    shared, found, problems = Shared(bridge, as_applied(loading_set, bridge), deck), [], list[Problem]()
    for index, given in enumerate(bridge.elements):
        try:
            found.append(RatedElement(shared, index, given))
        except InputError as error:
            problems += error.problems
    if not (problems or bridge.deck or any(each.checker.rated for each in found)):
        problems.append(Problem("missing; a rating needs a deck, or an element that is rated", ("deck",)))
    if problems:
        raise InputError(problems)
    return found
