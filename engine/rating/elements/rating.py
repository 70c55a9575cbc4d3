"""Rate every element, and give the result of the whole bridge."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from engine.bridge import Bridge, bridge_hash
from engine.errors import InputError, Problem
from engine.loading import LEVEL_TITLES, LEVELS, LoadingSet
from engine.rating.elements import merge
from engine.rating.elements.context import Shared
from engine.rating.elements.contract import Notices
from engine.rating.elements.element import RatedElement
from engine.rating.elements.loadings import MODEL_2, deck_loadings, own_loadings, unrated_vehicles
from engine.rating.elements.loads import Loading
from engine.rating.elements.statements import element_statement
from engine.rating.headline import decided, loading_stamp
from engine.rating.line_rating import Progress
from engine.rating.other_results import model_2_result
from engine.rating.result import ElementResult, Governing, LevelResult, RatingResult
from engine.rating.statements import statement
from engine.record import Notice
from engine.version import VERSION


def _once(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    return tuple({(each.key, each.text): each for each in notices}.values())


class Elements:
    """Building this checks the elements' inputs, and places no traffic."""

    def __init__(self, bridge: Bridge, loading_set: LoadingSet) -> None:
        self.bridge, self.loading_set, self.shared = bridge, loading_set, Shared(bridge, loading_set)
        self.each: list[RatedElement] = []
        problems: list[Problem] = []
        for index, given in enumerate(bridge.elements):
            try:
                self.each.append(RatedElement(self.shared, index, given))
            except InputError as error:
                problems += error.problems
        if not (problems or bridge.deck or any(each.checker.rated for each in self.each)):
            problems.append(Problem("missing; a rating needs a deck, or an element that is rated", ("deck",)))
        if problems:
            raise InputError(problems)

    def _omitted(self, deck: RatingResult | None, loadings: list[Loading]) -> Iterator[Notice]:
        names = ", ".join(each.given.name for each in self.each if each.checker.rated)
        if not deck:
            yield element_statement("no-deck", names=names)
        for each in self.each:
            for number, (reason, missed) in enumerate(each.unchecked.items()):
                name, titles = each.given.name, "; ".join(dict.fromkeys(one.title for one in missed))
                yield element_statement(
                    "element-unchecked", f"{name}:{number}", name=name, loadings=titles, reason=reason
                )
        if vehicles := unrated_vehicles(self.bridge, loadings):
            yield element_statement("element-vehicles", names=", ".join(vehicles))
        replaced = {notice.key for each in self.each for notice in each.checker.notices.not_assessed}
        for notice in (each for each in (deck.not_assessed if deck else ()) if each.key not in replaced):
            yield (
                element_statement(notice.key, names=names)
                if notice.key == "substructure" and names
                else notice
            )

    def _notices(
        self,
        deck: RatingResult | None,
        loadings: list[Loading],
        levels: dict[str, LevelResult],
        confirmed: bool,
    ) -> dict[str, tuple[Notice, ...]]:
        materials, first = self.shared.materials, Notices(list(self._omitted(deck, loadings)))
        if any(each.element and each.working and not each.capacity_factor for each in levels.values()):
            first.warnings.append(statement("permanent-failure"))
        if governed := [LEVEL_TITLES[key].lower() for key, each in levels.items() if each.deck]:
            names = ", ".join(dict.fromkeys(each.element for each in levels.values() if each.deck))
            text = f"The capacity factor for {', '.join(governed)} is that of {names}. The deck's is higher."
            first.warnings.append(element_statement("element-governs", text=text))
        first.warnings += [] if confirmed else [statement("loading-unconfirmed")]
        last = Notices(warnings=materials.warnings, technical_approval=materials.technical_approval)
        if any(each.supports for each in self.each):
            last.assumptions.append(element_statement("element-reactions"))
        found = {}
        for key in vars(first):
            own = getattr(deck, key) if deck and key != "not_assessed" else ()
            others = (notice for each in self.each for notice in getattr(each.checker.notices, key))
            found[key] = _once([*getattr(first, key), *own, *getattr(last, key), *others])
        return found

    def _factors(
        self, deck: RatingResult | None, elements: Sequence[ElementResult], loadings: list[Loading]
    ) -> dict[str, Any]:
        own = {**deck.levels, **deck.fire_engines} if deck else {}
        results = {e.key: merge.level(own.get(e.key), elements, e.key) for e in loadings if e.kind == "level"}
        levels = {level: results.pop(level) for level in LEVELS}
        rating, deciding = decided(levels)
        if not levels[deciding].working:
            # A level that could not be checked has nothing to show, so the nearest that has decides.
            deciding = next((key for key in LEVELS if levels[key].working), deciding)
        model_2 = None
        if MODEL_2 in loadings:
            fields = merge.governing(
                deck.model_2.governing if deck and deck.model_2 else None, elements, "model_2"
            )
            model_2 = model_2_result(Governing(**fields), self.loading_set, self.bridge.traffic)
        return {
            "rating": rating,
            "deciding_level": deciding,
            "levels": levels,
            "fire_engines": results,
            "special_vehicles": merge.special_vehicles(
                deck.special_vehicles if deck else {}, elements, loadings
            ),
            "model_2": model_2,
        }

    def rated(self, deck: RatingResult | None, confirmed: bool, progress: Progress) -> RatingResult:
        bridge, materials = self.bridge, self.shared.materials
        loadings = deck_loadings(deck) if deck else own_loadings(bridge, self.loading_set)
        calculations, elements = materials.calculations | (deck.calculations if deck else {}), []
        for done, each in enumerate(self.each):
            progress(done / len(self.each), f"Checking {each.given.name}")
            elements.append(each.result(loadings, calculations))
        factors = self._factors(deck, elements, loadings)
        limits = {
            level: min((e.cases[level].capacity_factor for e in elements if e.cases), default=float("inf"))
            for level in LEVELS
        }
        used = materials.results | {each.name: each for each in (deck.materials if deck else ())}
        fields = dict(deck) if deck else {"defects": ()}
        fields |= factors | self._notices(deck, loadings, factors["levels"], confirmed)
        fields |= {
            "engine_version": VERSION,
            "input_hash": bridge_hash(bridge),
            "loading": loading_stamp(self.loading_set, confirmed=confirmed),
            "reference": bridge.reference,
            "name": bridge.name,
            "materials": tuple(used[name] for name in bridge.materials if name in used),
            "sensitivity": tuple(merge.capped(each, limits) for each in (deck.sensitivity if deck else ())),
            "calculations": calculations,
            "elements": tuple(elements),
        }
        return RatingResult(**fields)
