"""A rating's governing checks, with each code's resistance at the same place."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.bridge import Bridge, bridge_hash
from engine.bridge.sections import Face
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.opinions import tendons, torsion
from engine.opinions.answers import answers
from engine.opinions.case import Case, Code, Work, attempted, stated
from engine.opinions.codes import CODES, notices
from engine.opinions.places import Found, Places
from engine.opinions.punching import Punching
from engine.opinions.result import ALL_CODES, TITLES, Comparison, Opinion, RatingOpinions
from engine.opinions.shear_path import ShearPath
from engine.rating.outcomes import rounded_down
from engine.rating.result import Governing, RatingResult
from engine.rating.sections import FACES
from engine.record import Calculation, Term, cos, total
from engine.version import VERSION

#: The size of each unit, as the codes give it.
_UNITS = {"kN": 1e3, "kNm": 1e6, "kNm/m": 1.0}
#: Checks of moment or shear that rest on a model which only CS 455 has.
_NO_COUNTERPART = ("Frame action", "Transverse shear in the", "Shear at a joint")


@dataclass(frozen=True)
class _Subject:
    #: In the engine's units, or in kNm/m.
    resistance: Callable[[Code, Work], Term]
    working: Calculation | None = None
    #: CS 455's resistance and the demand, where they are not those of the check itself.
    own: tuple[float, float] | None = None


def _faces(check: Governing, resistance: Calculation) -> list[Face]:
    words = f"{check.check.lower()} {resistance.title.partition(':')[0]}"
    sides = zip(FACES, ("bottom in tension", "top in tension"), strict=True)
    return [face for face, side in sides if face in words or side in words] or list(FACES)


def _conditioned(work: Work, found: Found, resistance: Term, unit: str) -> Term:
    if (condition := found.deck.given.condition_factor) == 1:
        return resistance
    return work.step(
        "CS 455 2.12.1", "With the condition factor", "R", Term("F_c", condition) * resistance, unit
    )


def _twisted_slab(places: Places, check: Governing, resistance: Calculation) -> _Subject:
    """Both layers of bars, resolved into the direction that governs CS 455."""
    steps, faces = resistance.steps, _faces(check, resistance)
    split = next(i for i, each in enumerate(steps) if each.title == "Bars across the deck")
    layers = [places.find(check, steps[:split], faces), places.find(check, steps[split:], faces, across=True)]
    values = {
        symbol: value for each in steps if "theta" in each.values for symbol, value in each.values.items()
    }
    breadths = [
        each.values["b"] for each in steps if each.symbol in ("M_u1", "M_u2") and "F_c" in each.values
    ]

    def resolved(code: Code, work: Work) -> Term:
        parts = []
        for number, (way, found, b) in enumerate(zip(("along", "across"), layers, breadths, strict=True), 1):
            work.remark("CS 455 6.2.2", f"Bars {way} the deck", f"{found.working.title}.")
            moment = _conditioned(work, found, code.moment(work, Case(found.section)), "Nmm")
            moment = work.step(
                "CS 455 6.2.2", "For each metre", f"M_{number}", moment / Term("b", b) / 1000, "kNm/m"
            )
            parts.append(
                moment
                * cos(Term(f"alpha_{number}", values[f"alpha_{number}"]) - Term("theta", values["theta"]))
                ** 2
            )
        return work.step(
            "CS 455 Eq 6.2.2", "Resistance in the direction that governs", "M_n", total(parts), "kNm/m"
        )

    both = (*layers[0].working.steps, *layers[1].working.steps)
    return _Subject(
        resolved,
        Calculation(title="The bars along and across the deck, as the rating found them", steps=both),
    )


class Comparer:
    def __init__(
        self, bridge: Bridge, loading: LoadingSet, result: RatingResult, codes: Sequence[str]
    ) -> None:
        if bridge_hash(bridge) != result.input_hash:
            raise InputError("the result was not made from this bridge file; rate it again")
        self.bridge, self.result, self.codes = bridge, result, codes
        self.places, self.punching = Places(bridge, loading), Punching(bridge, loading)

    def _subject(self, check: Governing) -> _Subject:
        sheets = {key.partition(":")[0]: self.result.calculations[key] for key in check.working}
        if check.element:
            return _Subject(self.punching.behind(check, self.result))
        if check.effect == "torsion":
            twisted, *own = torsion.of_rating(self.bridge, self.places, check, sheets["resistance"])
            return _Subject(twisted, own=(own[0], own[1]))
        special = check.check.startswith(_NO_COUNTERPART)
        if (
            special
            or check.effect not in ("moment", "shear")
            or check.unit not in _UNITS
            or "resistance" not in sheets
        ):
            raise InputError(
                "the codes are compared in plain bending, shear, torsion and punching; this check is none of those"
            )
        resistance = sheets["resistance"]
        if check.clause == "6.2":
            return _twisted_slab(self.places, check, resistance)
        found = self.places.find(check, resistance.steps, _faces(check, resistance))
        if check.effect == "moment":
            detail = tendons.on_deck(found.deck, found.x, found.face, 0)
            case = Case(found.section, stated([resistance]).get("N", 0), detail=detail)
            return _Subject(
                lambda code, work: _conditioned(work, found, code.moment(work, case), "Nmm"), found.working
            )
        path = ShearPath(found, check, resistance, sheets["effects"])
        return _Subject(
            lambda code, work: _conditioned(work, found, path.resistance(code, work), "N"), found.working
        )

    def _opinion(self, key: str, check: Governing, subject: _Subject) -> Opinion:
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

    def compare(self, check: Governing) -> Comparison:
        subject, reason, _ = attempted(lambda work: self._subject(check))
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

    def around(self, check: Governing) -> list[Comparison]:
        """The check; the deck's own worst, where an element governs; and punching, where it does not govern."""
        others = (
            case
            for each in self.result.elements
            if each.name != check.element
            for case in each.cases.values()
        )
        punched = [
            each
            for each in others
            if each.title == check.title and each.effect == "punching" and each.working
        ]
        return [self.compare(each) for each in (check, check.deck, *punched) if each]


def second_opinions(
    bridge: Bridge,
    loading: LoadingSet,
    result: RatingResult,
    codes: Sequence[str] = ALL_CODES,
    checks: Sequence[Governing] | None = None,
) -> RatingOpinions:
    """With no `checks`: the deciding level, then the others, the worst case of each special vehicle, and model 2."""
    comparer = Comparer(bridge, loading, result, codes)
    if checks is None:
        levels = (
            {result.deciding_level: result.levels[result.deciding_level]}
            | result.levels
            | result.fire_engines
        )
        specials = [each.cases[each.governing] for each in result.special_vehicles.values()]
        checks = [*levels.values(), *specials, *([result.model_2.governing] if result.model_2 else [])]
    return RatingOpinions(
        engine_version=VERSION,
        input_hash=result.input_hash,
        codes=tuple(codes),
        comparisons=tuple(each for check in checks for each in comparer.around(check)),
        answers=tuple(answers(bridge, loading, codes)),
        notices=notices(codes),
    )
