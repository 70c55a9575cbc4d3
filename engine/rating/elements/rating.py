"""Rate every element, and give the result of the whole bridge."""

from collections.abc import Sequence
from typing import Any

from engine.bridge import Bridge, bridge_hash
from engine.errors import InputError, Problem
from engine.loading import LEVELS, LoadingSet
from engine.rating.elements import merge
from engine.rating.elements.context import Shared
from engine.rating.elements.contract import Notices
from engine.rating.elements.element import RatedElement
from engine.rating.elements.loadings import MODEL_2, deck_loadings, own_loadings
from engine.rating.elements.loads import Loading
from engine.rating.elements.notices import all_notices
from engine.rating.elements.sensitivity import corroded_places, sensitivity
from engine.rating.headline import decided, loading_stamp
from engine.rating.line_rating import Progress
from engine.rating.other_results import model_2_result
from engine.rating.result import ElementResult, Governing, RatingResult
from engine.rating.sensitivity import MAX_ANALYSES
from engine.rating.statements import statement
from engine.rating.trials import Trial
from engine.version import VERSION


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

    def _studies(self, elements: list[ElementResult], progress: Progress) -> list[ElementResult]:
        """The corroded places of the weakest elements come first."""
        weakest = sorted(
            (index for index, each in enumerate(elements) if each.deciding_level),
            key=lambda index: elements[index].cases[LEVELS[-1]].capacity_factor,
        )
        places = [(index, record) for index in weakest for record in corroded_places(self.each[index])]
        for index, record in places[:MAX_ANALYSES]:
            study = sensitivity(self.each[index], record, lambda: progress(0.9, "Varying the corrosion"))
            elements[index] = elements[index].model_copy(
                update={"sensitivity": (*elements[index].sensitivity, study)}
            )
        for index, _ in places[MAX_ANALYSES : MAX_ANALYSES + 1]:
            notice = statement(
                "sensitivity-limit", "elements", shown=str(MAX_ANALYSES), count=str(len(places))
            )
            self.each[index].checker.notices.warnings.append(notice)
        return elements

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
            progress(0.8 * done / len(self.each), f"Checking {each.given.name}")
            elements.append(each.result(loadings, calculations))
        elements = elements if isinstance(bridge, Trial) else self._studies(elements, progress)
        limits = {
            level: min((e.cases[level].capacity_factor for e in elements if e.cases), default=float("inf"))
            for level in LEVELS
        }
        used = materials.results | {each.name: each for each in (deck.materials if deck else ())}
        fields = dict(deck) if deck else dict.fromkeys(("defects", *vars(Notices())), ())
        fields |= self._factors(deck, elements, loadings)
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
        result = RatingResult(**fields)
        return result.model_copy(update=all_notices(self.shared, self.each, deck, loadings, result))
