"""Every finding that a rating rests on: the deck's and each element's, under each loading."""

import functools
import itertools
from collections import deque
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.plate import Plate
from engine.bridge.units import Unit, is_divided
from engine.checks.check import Working
from engine.checks.elements.details.external import REPLACED_IN, ExternalChecker
from engine.checks.finding import Finding, lowered, not_assessed
from engine.checks.truss import check_concrete
from engine.errors import InputError
from engine.loading import LEVELS, LoadingSet
from engine.loading.cases import MODEL_2, LoadCase, level_case, rated_levels, rating_of, required_k
from engine.loading.footbridge import as_applied
from engine.loading.lane_load import known_k
from engine.loading.model import CROWD
from engine.loading.worked import with_loads_worked
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LARGEST_FACTOR, rounded_down
from engine.place import MemberKind
from engine.rating.deck import Deck, Part, Progress
from engine.rating.decks import Decks, own_case
from engine.rating.elements.element import RatedElement, rated_elements
from engine.rating.elements.loadings import cases_without_a_deck
from engine.record import Sheet, Term

#: By loading, with the worst first.
Findings = dict[LoadCase, list[Finding]]


def _deck(bridge: Bridge, loading: LoadingSet, tick: Callable[[], None]) -> Deck | None:
    """Each kind is loaded only when it is needed, since a command should start quickly."""
    if isinstance(bridge.deck, LineBeam):
        from engine.rating.line_beam.deck import LineBeamDeck

        return LineBeamDeck(bridge, bridge.deck, loading, tick)
    if isinstance(bridge.deck, Plate) or (isinstance(bridge.deck, Grillage) and bridge.deck.as_plate):
        if bridge.deck.plastic:
            from engine.rating.plastic.deck import PlasticDeck

            return PlasticDeck(bridge, bridge.deck, loading, tick)
        from engine.rating.plate.deck import PlateDeck

        return PlateDeck(bridge, bridge.deck, loading, tick)
    if isinstance(bridge.deck, Grillage):
        from engine.rating.grillage.deck import GrillageDeck

        return GrillageDeck(bridge, bridge.deck, loading, tick)
    if isinstance(bridge.deck, Frame):
        from engine.rating.frame.deck import FrameDeck

        return FrameDeck(bridge, bridge.deck, loading, tick)
    if isinstance(bridge.deck, Imported):
        from engine.rating.imported.deck import ImportedDeck

        return ImportedDeck(bridge, bridge.deck, loading, tick)
    return None


def build_deck(bridge: Bridge, loading: LoadingSet, tick: Callable[[], None] = lambda: None) -> Deck | None:
    """This checks its input, and places no traffic."""
    deck = _deck(with_loads_worked(bridge, loading), as_applied(loading, bridge), tick)
    for member in deck.members if deck else ():
        check_concrete(member)
    return deck


def build_decks(
    bridge: Bridge, loading: LoadingSet, tick: Callable[[], None] = lambda: None
) -> Deck | Decks | None:
    """As `build_deck`, for any bridge: one with other decks or with joints has several."""
    if is_divided(bridge):
        return Decks(bridge, loading, lambda each: build_deck(each, loading, tick))
    return build_deck(bridge, loading, tick)


def at_level(found: Finding, k: float) -> Finding:
    """A finding under model 2, as the capacity factor of a level that needs this K."""

    def working(case: LoadCase) -> Working:
        own, sheet = found.working(MODEL_2), Sheet()
        factor = Term("K", min(found.factor, LARGEST_FACTOR)) / Term("K_level", k)
        sheet.step("CS 454", "Capacity factor", "C", factor)
        return Working(
            [*own.calculations, sheet.calculation(f"{case.title}: capacity factor under model 2")],
            own.figures,
        )

    def actions() -> Floats:
        assert found.actions
        return found.actions() * [[1], [k]]

    return replace(
        found,
        words=replace(found.words, title=f"{found.words.title}, under model 2"),
        factor=found.factor / k,
        traffic=found.traffic * k,
        placed=found.placed.model_copy(
            update={"description": f"{found.placed.description}, times K = {k:g}"}
        ),
        working=working,
        actions=found.actions and actions,
    )


class Assessment:
    def __init__(
        self,
        bridge: Bridge,
        loading: LoadingSet,
        progress: Progress | None = None,
        *,
        by_member: bool = False,
        only: Collection[str] | None = None,
        earlier: deque[Deck] | None = None,
        built: Deck | None = None,
    ) -> None:
        """With `by_member`, each level also has the deck's worst of each effect in each member.

        `only` holds the keys of the loadings that are wanted, if not all are. Give each of a series of ratings of one
        bridge the same `earlier`, from `trials.earlier_decks`, and they will share what they can.

        A bridge of several decks makes one of these for each, and gives it that deck, `built`. It rates no element.
        """
        self.bridge, self.loading, self.by_member = bridge, loading, by_member
        self._progress, self.required_k = progress, required_k(loading, bridge.traffic)
        self.levels = rated_levels(bridge.traffic)
        self.report(0, "Building the model")
        self.is_part, found = built is not None, built or build_decks(bridge, loading, self.tick)
        self.deck = found if isinstance(found, Deck) else None
        self.decks = found if isinstance(found, Decks) else None
        if not (found or bridge.elements):
            raise InputError(
                "missing; a rating needs a deck (`spanrate check` works on sections alone)", ("deck",)
            )
        if self.deck and earlier is not None:
            self.deck.reuse(earlier)
        self.elements = [] if built else rated_elements(bridge, loading, found)
        #: The hinges of the deck whose reactions an element takes.
        self.described = {number for each in self.elements for _, number in each.hinges}
        cases = found.cases if found else cases_without_a_deck(bridge, loading)
        self.cases = [each for each in cases if only is None or each.key in only]
        #: The external results that stand in for checks of the deck.
        self.replacing = [
            e.checker
            for e in self.elements
            if isinstance(e.checker, ExternalChecker) and e.checker.given.replaces
        ]
        self.of_deck: Findings = {}
        if self.deck:
            self.of_deck = self._each_case(self.deck, self.cases, 0.05, 0.5, "Placing the traffic")
            self._replace({self: self.replacing})
        #: Of a bridge that is rated in parts: each one's assessment, and by loading the one that is weakest.
        self.parts: dict[Unit, Assessment] = {}
        self.weakest: dict[LoadCase, Unit] = {}
        if self.decks:
            self._assess_parts(self.decks, earlier)
        rated = [each for each in self.elements if each.checker.rated]
        self.of_elements = {
            each: self._each_case(
                each,
                self.cases,
                0.55 + 0.15 * done / len(rated),
                0.55 + 0.15 * (done + 1) / len(rated),
                f"Checking {each.given.name}",
            )
            for done, each in enumerate(rated)
        }

    def _assess_parts(self, decks: Decks, earlier: deque[Deck] | None) -> None:
        def report(number: int, name: str, done: float, text: str) -> None:
            """Every part is searched before any is written out."""
            start, size, own = (0, 0.55, done / 0.7) if done < 0.7 else (0.7, 0.2, (done - 0.7) / 0.3)
            self.report(
                max(start + size * (number + own) / len(decks.groups), self._stage[0]), f"{name}: {text}"
            )

        hinges = {hinge for each in self.elements for hinge in each.hinges}
        for number, unit in enumerate(decks.groups):
            deck, progress = decks.built[unit], functools.partial(report, number, unit.name)
            keys = [own.key for each in self.cases if (own := own_case(deck, each))]
            with unit.located():
                part = self.parts[unit] = Assessment(
                    unit.bridge,
                    self.loading,
                    progress,
                    by_member=self.by_member,
                    only=keys,
                    earlier=earlier,
                    built=deck,
                )
            part.described = {n for n, each in enumerate(unit.hinges, 1) if (unit.deck_name, each) in hinges}
        self._replace(
            {
                part: [e for e in self.replacing if unit.covered_by(e.given)]
                for unit, part in self.parts.items()
            }
        )
        for case in self.cases:
            # Where model 2 cannot be placed, a notice says so.
            found = {
                u: e.worst_under(case) for u, e in self.parts.items() if case != MODEL_2 or case in e.cases
            }
            unit = self.weakest[case] = min(found, key=lambda each: found[each].rank()[:3])
            place = found[unit].place
            named = unit.name if place.kind is not MemberKind.SPAN else unit.deck_name * unit.among_others
            place = replace(place, along=place.along + unit.start, deck=named)
            self.of_deck[case] = [replace(found[unit], place=place)]

    def worst_under(self, case: LoadCase) -> Finding:
        """The deck's, under a loading of the whole bridge."""
        own = self.deck and own_case(self.deck, case)
        return self.worst_of_deck(own) if own else not_assessed("no load case")

    def report(self, done: float, text: str) -> None:
        self._stage = done, text
        self.tick()

    def tick(self) -> None:
        if self._progress:
            self._progress(*self._stage)

    def rating_and_deciding_level(self, worst: Callable[[LoadCase], Finding]) -> tuple[str, str]:
        """Of the levels that were assessed, the lightest that fails decides, or else the heaviest.

        On a footbridge the crowd decides, unless only the service vehicle fails.
        """
        found = {level: worst(level_case(level)) for level in self.levels}
        assessed = [level for level in found if not found[level].not_assessed] or [self.levels[-1]]
        in_turn = assessed if self.bridge.traffic.footbridge else assessed[::-1]
        deciding = next((level for level in in_turn if found[level].factor < 1), assessed[0])
        return rating_of({level: each.factor for level, each in found.items()}), deciding

    def k_for(self, part: Part, level: str) -> float | None:
        """The K that a level must meet too, where the loaded length is too long for model 1 alone."""
        return self.required_k.get(level) if part.long else None

    def _findings(self, part: Part, case: LoadCase, by_member: bool) -> list[Finding]:
        by_member = by_member and case.kind == "level"
        found = part.findings(case, by_member=by_member)
        if case.kind == "level" and (k := self.k_for(part, case.name)):
            found = lowered(
                found, (at_level(each, k) for each in part.findings(MODEL_2, by_member=by_member))
            )
        return found

    def _each_case(
        self, part: Part, cases: Sequence[LoadCase], start: float, end: float, text: str
    ) -> Findings:
        """What governs a deck is found first, so that it is the same whether or not its members follow."""
        found, passes = {}, (False, True) if self.by_member and isinstance(part, Deck) else (False,)
        for done, (by_member, case) in enumerate(itertools.product(passes, cases)):
            self.report(start + (end - start) * done / len(passes) / len(cases), text)
            found[case] = self._findings(part, case, by_member)
        return found

    def _replace(self, covered: Mapping["Assessment", list[ExternalChecker]]) -> None:
        """Each part loses the bending checks that its external results stand in for."""
        before = {part: part._without_bending(checkers) for part, checkers in covered.items() if checkers}
        for checker in self.replacing:
            owns = [own for part, own in before.items() if checker in covered[part]]
            own = {case: min((each[case] for each in owns), key=Finding.rank) for case in owns[0]}
            checker.replace(own, self.rating_and_deciding_level(own.__getitem__)[0])

    def _without_bending(self, checkers: list[ExternalChecker]) -> dict[LoadCase, Finding]:
        """For the loadings that all of them have a figure for. It gives what governed before."""
        deck, self.replacing = self.deck, checkers
        assert deck
        own = {case: self._findings(deck, case, False)[0] for case in deck.cases}
        rest = deck.without_bending(
            frozenset(kind for e in checkers for kind in REPLACED_IN[e.given.replaces or ""])
        )
        covered = [case for case in self.cases if all(each.figure(case) for each in checkers)]
        for case, (worst, *others) in self._each_case(
            rest, covered, 0.5, 0.55, "Placing the traffic"
        ).items():
            if rounded_down(worst.factor) > (before := rounded_down(own[case].factor)):
                title = f"{worst.words.title}, once an external result replaces bending at {before:.3f}"
                worst = replace(worst, words=replace(worst.words, title=title))
            self.of_deck[case] = [worst, *others]
        return own

    def governing(self, case: LoadCase) -> tuple[Finding, RatedElement | None]:
        """With the element that it is in. Of factors that print alike, the deck's is taken."""
        found = [(each[case][0], element) for element, each in self.of_elements.items()]
        worst = min(
            found, key=lambda each: (rounded_down(each[0].factor), *each[0].rank()[1:3]), default=None
        )
        if worst and (
            not self.of_deck or rounded_down(worst[0].factor) < rounded_down(self.of_deck[case][0].factor)
        ):
            return worst
        return self.of_deck[case][0], None

    def worst(self, case: LoadCase) -> Finding:
        return self.governing(case)[0]

    def crowd_to_spare(self) -> float | None:
        """A footbridge's headline as a multiple of its required crowd, where that is more than 1."""
        factor = self.worst(level_case(CROWD)).factor if CROWD in self.levels else 0
        return min(factor, LARGEST_FACTOR) if factor > 1 else None

    def worst_of_deck(self, case: LoadCase) -> Finding:
        return self.of_deck[case][0]

    def passing_level_that_needs_more(self, k: float, worst: Callable[[LoadCase], Finding]) -> str | None:
        """The lightest that passes under model 1, though its K is known to be above this."""
        needed = known_k(self.loading, self.bridge.traffic)
        return next(
            (
                e
                for e in reversed(LEVELS)
                if e in needed and k < needed[e][0] and worst(level_case(e)).factor >= 1
            ),
            None,
        )
