"""A rating's governing checks, with each code's resistance at the same place."""

import functools
from collections.abc import Sequence

from engine.bridge import Bridge, bridge_hash
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.loading.cases import MODEL_2, LoadCase
from engine.mechanics.limits import rounded_down
from engine.opinions.answers import answers
from engine.opinions.case import attempted
from engine.opinions.codes import CODES, notices
from engine.opinions.punching import punching
from engine.opinions.result import ALL_CODES, TITLES, Comparison, Opinion, RatingOpinions
from engine.opinions.subjects import Subject, subject_of
from engine.rating.assessment import Assessment
from engine.rating.result import Governing, RatingResult, same_factor
from engine.version import VERSION

#: The size of each unit, as the codes give it.
_UNITS = {"kN": 1e3, "kNm": 1e6, "kNm/m": 1.0}


NOT_FOUND_AGAIN = "this version does not find the check that the rating used; rate the bridge again"


class _Comparer:
    def __init__(
        self,
        bridge: Bridge,
        loading: LoadingSet,
        result: RatingResult,
        codes: Sequence[str],
        cases: Sequence[str],
    ) -> None:
        if bridge_hash(bridge) != result.input_hash:
            raise InputError("the result was not made from this bridge file; rate it again")
        self.bridge, self.result, self.codes = bridge, result, codes
        # A result does not hold its sections, so its findings are found again.
        self.whole = Assessment(bridge, loading, only=cases)
        self.cases = {each.key: each for each in self.whole.cases}

    def _subject(self, check: Governing, case: LoadCase) -> Subject:
        part = next((each for unit, each in self.whole.parts.items() if unit.name == check.deck_name), None)
        element = next((each for each in self.whole.of_elements if each.given.name == check.element), None)
        found = (self.whole.of_elements[element] if element else self.whole.of_deck)[case][0]
        found = part.worst_under(case) if part else found
        if found.words.effect != check.effect or not same_factor(
            rounded_down(found.factor), check.capacity_factor
        ):
            raise InputError(NOT_FOUND_AGAIN)
        return Subject(punching(element.checker, found, case)) if element else subject_of(found)

    def _opinion(self, key: str, check: Governing, subject: Subject) -> Opinion:
        found, reason, work = attempted(functools.partial(subject.resistance, CODES[key](self.bridge)))
        if found is None:
            return Opinion(code=key, title=TITLES[key], reason=reason)
        resistance = float(found) / _UNITS[check.unit]
        own, moving = (subject.own[0], 0) if subject.own else (check.resistance, check.traffic_effect)
        spare = resistance - check.permanent_effect - check.accompanying_effect
        return Opinion(
            code=key,
            title=TITLES[key],
            resistance=resistance,
            ratio=resistance / own if own > 1e-6 else None,
            indicative_factor=rounded_down(spare / moving) if moving > 1e-9 else None,
            cautions=tuple(work.cautions),
            working=work.calculation(f"{check.check}: {TITLES[key]}"),
        )

    def compare(self, check: Governing, case: LoadCase) -> Comparison:
        subject, reason, _ = attempted(lambda work: self._subject(check, case))
        demand = check.permanent_effect + check.accompanying_effect + check.traffic_effect
        twisted = subject.own if subject else None
        resistance, demand = twisted or (check.resistance, demand)
        return Comparison(
            loading=check.title,
            check="Torque, with the effects at the capacity factor" if twisted else check.check,
            clause=check.clause,
            place=check.place,
            unit=check.unit,
            resistance=resistance,
            capacity_factor=check.capacity_factor,
            demand=demand,
            opinions=tuple(self._opinion(key, check, subject) for key in self.codes) if subject else (),
            reason=reason,
            subject=subject.working if subject else None,
        )

    def around(self, key: str) -> list[Comparison]:
        """The check; each deck's own worst, where something else governs; and punching, where it does not govern."""
        check = self.result.cases[key]
        others = (
            each.cases[key] for each in self.result.elements if each.cases and each.name != check.element
        )
        punched = [each for each in others if each.effect == "punching" and each.resistance]
        decks = [
            own.model_copy(
                update={"deck_name": each.name, "place": f"{each.title}, from its own left end: {own.place}"}
            )
            for each in self.result.decks
            if each.name != (check.deck or check).deck_name and (own := self.result.of_deck(each, check))
        ]
        return [self.compare(each, self.cases[key]) for each in (check, check.deck, *decks, *punched) if each]


def second_opinions(
    bridge: Bridge,
    loading: LoadingSet,
    result: RatingResult,
    codes: Sequence[str] = ALL_CODES,
    cases: Sequence[str] | None = None,
) -> RatingOpinions:
    """`cases` are keys of `result.cases`.

    With none: the deciding level, then the others, the worst case of each special vehicle, and model 2.
    """
    if cases is None:
        specials = [f"special:{name}:{each.governing}" for name, each in result.special_vehicles.items()]
        levels = dict.fromkeys((result.deciding_level, *result.levels, *result.fire_engines))
        cases = [*levels, *specials, *([MODEL_2.key] if result.model_2 else [])]
    comparer = _Comparer(bridge, loading, result, codes, cases)
    return RatingOpinions(
        engine_version=VERSION,
        input_hash=result.input_hash,
        codes=tuple(codes),
        comparisons=tuple(each for key in cases for each in comparer.around(key)),
        answers=tuple(answers(bridge, loading, codes)),
        notices=notices(codes),
    )
