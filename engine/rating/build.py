"""Rate a bridge: find what governs each loading, and build the result from the findings."""

from typing import Any

from engine.analysis.statics.sheet import untested
from engine.bridge import Bridge, bridge_hash
from engine.bridge.units import Unit
from engine.checks.prestress.report import prestress_result
from engine.loading import LEVELS, LoadingSet, default_loading, loading_hash
from engine.loading.cases import MODEL_2, LoadCase, level_case
from engine.loading.lane_load import known_k
from engine.mechanics.limits import NEVER
from engine.members.statements import statement
from engine.rating.assessment import Assessment
from engine.rating.deck import Deck, Drawn, Part, Progress
from engine.rating.deck_notices import of_every_deck
from engine.rating.deck_results import DeckResults
from engine.rating.element_notices import with_elements
from engine.rating.elements.element import RatedElement
from engine.rating.footbridge import footbridge_result, for_a_footbridge, of_given_figures
from engine.rating.further import further_checks
from engine.rating.notices import deck_notices
from engine.rating.outcomes import outcome
from engine.rating.plausibility import doubts
from engine.rating.result import (
    ElementCase,
    ElementResult,
    FurtherCheck,
    Governing,
    LevelResult,
    LoadingStamp,
    Model2Result,
    RatingResult,
    RequiredK,
    Sensitivity,
    SpecialCase,
    SpecialResult,
)
from engine.rating.sensitivity import MAX_ANALYSES, corroded_places, sensitivity
from engine.rating.workings import Workings
from engine.record import Notice, Notices
from engine.results.plastic import PlasticResult
from engine.results.prestress import PrestressResult
from engine.version import VERSION


def loading_stamp(loading: LoadingSet, *, confirmed: bool) -> LoadingStamp:
    return LoadingStamp(
        name=loading.name, version=loading.version, hash=loading_hash(loading), confirmed=confirmed
    )


class _Builder:
    def __init__(self, whole: Assessment, detail: bool, decks: dict[Unit, RatingResult]) -> None:
        self.whole, self.detail, self.workings = whole, detail, Workings(whole)
        self.decks = DeckResults(whole, self.workings, decks)
        self.elements = {each: self._element_cases(each) for each in whole.of_elements}
        self.warnings: list[Notice] = []

    def _of_deck(self, deck: Deck, case: LoadCase) -> dict[str, Any]:
        found = self.whole.worst_of_deck(case)
        fields = dict(outcome(found)) | {"title": case.title, "working": ()}
        if case.kind == "level":
            order = {name: index for index, name in enumerate(deck.member_order() if self.detail else ())}
            rows = [each for each in self.whole.of_deck[case] if self.detail and not each.not_assessed]
            rows.sort(
                key=lambda each: (
                    order[each.place.member],
                    each.words.effect != "moment",
                    each.words.effect,
                    each.kind == "hogging",
                )
            )
            fields["members"] = tuple(map(outcome, rows))
        if not self.detail:
            return fields
        drawn = deck.drawn(case) if case.kind == "level" else Drawn()
        working = found.working(case)
        fields |= {
            "working": self.workings.of_deck(case, found, working),
            "figures": tuple(working.figures),
            "influence": (drawn.finding or found).influence_line(),
            "surface": found.influence_surface(),
            "plan_factors": deck.plan_factors(case),
        }
        return (
            fields | {"diagram": drawn.diagram, "diagram_member": drawn.member}
            if case.kind == "level"
            else fields
        )

    def _element_cases(self, element: RatedElement) -> dict[str, ElementCase]:
        findings, workings, cases = self.whole.of_elements[element], self.workings, {}
        deciding = self.whole.rating_and_deciding_level(lambda case: findings[case][0])[1]
        for case, found in findings.items():
            shown = (found if case.key == deciding else found[:1]) if self.detail else []
            worked = [each.working(case) for each in shown]
            keys = workings.of_element(
                element, case.key, [c for each in worked[:1] for c in each.calculations]
            )
            rest = workings.of_element(
                element, f"{case.key}:other", [c for e in worked[1:] for c in e.calculations]
            )
            cases[case.key] = ElementCase(
                **dict(outcome(found[0], element)),
                title=case.title,
                working=(*workings.shared_by(element), *keys) if keys else (),
                checks=tuple(outcome(each, element) for each in found if self.detail),
                figures=tuple(figure for each in worked for figure in each.figures),
                other_working=tuple(key for key in dict.fromkeys(rest) if key not in keys),
            )
        return cases

    def _governing(self, case: LoadCase) -> dict[str, Any]:
        """The fields of whatever governs. Where that is an element, they hold the deck's own worst."""
        deck, element = self.whole.deck, self.whole.governing(case)[1]
        own = self._of_deck(deck, case) if deck else {}
        if self.whole.parts:
            own = self.decks.worst(case, self.whole.worst_of_deck(case))
        fields = own
        if element:
            shown = self.elements[element][case.key]
            fields = {name: getattr(shown, name) for name in Governing.model_fields if name != "figures"}
            fields["deck"] = (LevelResult if case.kind == "level" else Governing)(**own) if own else None
        if case.kind != "level":
            return fields
        checks = (check for each in self.elements.values() for check in each[case.key].checks)
        return fields | {"members": (*own.get("members", ()), *checks)}

    def levels(self) -> dict[str, LevelResult]:
        return {
            each.name: LevelResult(**self._governing(each))
            for each in self.whole.cases
            if each.kind == "level"
        }

    def further(self) -> tuple[FurtherCheck, ...]:
        return tuple(
            FurtherCheck(
                **dict(outcome(found)),
                title=case.title,
                working=self.workings.of_deck(case, found, found.working(case), f"further-{number}:"),
            )
            for number, (case, found) in enumerate(further_checks(self.whole))
        )

    def special_vehicles(self) -> dict[str, SpecialResult]:
        deck, found = self.whole.deck, {}
        for name, called in {
            each.name: each.called for each in self.whole.cases if each.kind == "special"
        }.items():
            cases = tuple(
                SpecialCase(
                    **self._governing(e),
                    speed=e.speed,
                    accompanied=e.accompanied,
                    lifts=deck.lifts(e) if deck else self.decks.lifts(e),
                )
                for e in self.whole.cases
                if (e.kind, e.name) == ("special", name)
            )
            worst = min(
                range(len(cases)), key=lambda index: (cases[index].capacity_factor, not cases[index].assessed)
            )
            factor, verdict = cases[worst].capacity_factor, cases[worst].verdict
            found[name] = SpecialResult(
                title=called, reserve_factor=factor, verdict=verdict, governing=worst, cases=cases
            )
        return found

    def model_2(self) -> Model2Result | None:
        if MODEL_2 not in self.whole.cases:
            return None
        governing = Governing(**self._governing(MODEL_2))
        k, short = governing.capacity_factor, "fail" if governing.assessed else "not_assessed"
        required = tuple(
            RequiredK(level=level, k=needed, source=source, verdict="pass" if k >= needed else short)
            for level, (needed, source) in known_k(self.whole.loading, self.whole.bridge.traffic).items()
        )
        fails_all = k == 0 or any(each.level == LEVELS[-1] for each in required)
        level = next(
            (each.level for each in required if each.verdict == "pass"), "none" if fails_all else None
        )
        return Model2Result(k=k, level=level, required=required, governing=governing)

    def _studies(self, places: list[tuple[Part, int]], *key: str) -> list[tuple[Part, Sensitivity]]:
        whole, found = self.whole, []
        if len(places) > MAX_ANALYSES:
            self.warnings.append(
                statement("sensitivity-limit", *key, shown=str(MAX_ANALYSES), count=str(len(places)))
            )
        others = whole.of_elements.values()
        rest = {
            level: min((each[level_case(level)][0].factor for each in others), default=NEVER)
            for level in whole.levels
        }
        for done, (part, index) in enumerate(places[:MAX_ANALYSES]):
            whole.report((0.9 if key else 0.8) + 0.1 * done / MAX_ANALYSES, "Varying the corrosion")
            study = sensitivity(whole, part, index, rest if part is whole.deck else {})
            found += [(part, study)] if study.capacity_factors else []
        return found

    def sensitivities(self) -> list[tuple[Part, Sensitivity]]:
        """The deck's, and then those of the weakest elements."""
        whole, deck, lightest = self.whole, self.whole.deck, level_case(self.whole.levels[-1])
        found = []
        if deck:
            deciding = whole.worst_of_deck(
                level_case(self.whole.rating_and_deciding_level(whole.worst_of_deck)[1])
            )
            found += self._studies([(deck, e) for e in corroded_places(deck, deciding) if deck.holder(e)])
        worst = {element: each[lightest][0] for element, each in whole.of_elements.items()}
        weakest = sorted(
            (each for each in worst if not worst[each].not_assessed), key=lambda each: worst[each].factor
        )
        return found + self._studies(
            [(e, i) for e in weakest for i in corroded_places(e, worst[e])], "elements"
        )

    def element(self, element: RatedElement, studies: list[tuple[Part, Sensitivity]]) -> ElementResult:
        findings, rating, deciding = self.whole.of_elements.get(element), None, None
        if findings:
            rating, deciding = self.whole.rating_and_deciding_level(lambda case: findings[case][0])
        return ElementResult(
            name=element.given.name,
            type=element.given.type,
            title=element.checker.title,
            facts=tuple(element.checker.facts),
            figures=tuple(element.checker.figures) if self.detail else (),
            cases=self.elements.get(element, {}),
            rating=rating,
            deciding_level=deciding if deciding and self.elements[element][deciding].assessed else None,
            defects=tuple(self.workings.element_defects[element]),
            sensitivity=tuple(study for part, study in studies if part is element),
        )

    def plastic(self, deck: Deck) -> PlasticResult | None:
        """With the working of the collapse at the deck's deciding level, even where something else governs."""
        case = level_case(self.whole.rating_and_deciding_level(self.whole.worst_of_deck)[1])
        if not (found := deck.plastic(case)):
            return None
        result, shown = found
        if not shown:
            return result
        working = shown.working(case)
        keys = self.workings.of_deck(case, shown, working, "plastic:")
        return result.model_copy(
            update={"shown": case.key, "working": keys, "figures": tuple(working.figures)}
        )

    def prestress(self, deck: Deck) -> tuple[PrestressResult | None, Notices]:
        if not (members := deck.prestressed()):
            return None, Notices()
        service, rating = (
            deck.in_service() if self.detail else (),
            self.whole.rating_and_deciding_level(self.whole.worst_of_deck)[0],
        )
        found, notices, sheets = prestress_result(
            deck.bridge, members, service, deck.checks_without_traffic(), rating
        )
        self.workings.calculations |= sheets
        return found, notices


def build_result(whole: Assessment, *, confirmed: bool = False, detail: bool = True) -> RatingResult:
    whole.report(0.7, "Writing out the working")
    decks = {}
    for unit, each in whole.parts.items():
        with unit.located():
            decks[unit] = build_result(each, confirmed=confirmed, detail=detail)
    bridge, deck, builder = whole.bridge, whole.deck, _Builder(whole, detail, decks)
    levels, vehicles, model_2 = builder.levels(), builder.special_vehicles(), builder.model_2()
    studies, notices, prestress = builder.sensitivities() if detail else [], Notices(), None
    further = builder.further() if deck and detail else ()
    plastic = builder.plastic(deck) if deck and detail else None
    if deck:
        prestress, own = builder.prestress(deck)
        notices = deck_notices(whole, deck, vehicles) + own
    statics = None
    if deck and detail:
        tested = deck.statics(notices)
        statics = tested.calculation() if tested else untested()
        notices += Notices(warnings=tested.notices() if tested else [])
    if decks:
        notices = of_every_deck(whole, decks)
    if not (confirmed or whole.is_part):
        notices += Notices(warnings=[statement("loading-unconfirmed")])
    if whole.elements:
        notices = with_elements(whole, notices)
    notices = notices if decks else for_a_footbridge(bridge, whole.loading, notices)
    if not whole.is_part:
        notices += of_given_figures(bridge, whole.loading)
    notices = (
        Notices(warnings=[*(() if whole.is_part else doubts(bridge, whole.loading))])
        + notices
        + Notices(warnings=builder.warnings)
    )
    materials, (rating, deciding_level) = (
        builder.workings.materials,
        whole.rating_and_deciding_level(whole.worst),
    )
    return RatingResult(
        engine_version=VERSION,
        input_hash=bridge_hash(bridge),
        loading=loading_stamp(whole.loading, confirmed=confirmed),
        reference=bridge.reference,
        name=bridge.name,
        rating=rating,
        deciding_level=deciding_level,
        levels={level: levels[level] for level in whole.levels},
        fire_engines={level: each for level, each in levels.items() if level not in whole.levels},
        **{key: tuple(each) for key, each in vars(notices).items()},
        materials=tuple(materials[name] for name in bridge.materials if name in materials),
        defects=tuple(builder.workings.defects),
        sensitivity=tuple(study for part, study in studies if part is deck),
        calculations=builder.workings.calculations,
        special_vehicles=vehicles,
        model_2=model_2,
        plan=deck.plan() if deck and detail else None,
        reactions=tuple(deck.reactions()) if deck and detail else (),
        elements=tuple(builder.element(each, studies) for each in whole.elements),
        prestress=prestress,
        further_checks=further,
        plastic=plastic,
        statics=statics,
        decks=builder.decks.each(),
        footbridge=footbridge_result(bridge, whole.loading, levels),
    )


def rate(
    bridge: Bridge,
    loading: LoadingSet | None = None,
    *,
    confirmed: bool = False,
    progress: Progress | None = None,
    detail: bool = True,
) -> RatingResult:
    """`confirmed` says that the owner has confirmed the loading set. `progress` may raise to cancel.

    Without `detail` the ratings, the checks that govern and the doubts are the same. The tables of members and
    reactions, the diagrams, the working of each check, the stresses in service and the sensitivity are left out.
    """
    whole = Assessment(bridge, loading or default_loading(), progress, by_member=detail)
    return build_result(whole, confirmed=confirmed, detail=detail)
