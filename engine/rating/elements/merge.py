"""Let the elements lower the deck's factors. With no deck, they alone give them."""

from collections.abc import Sequence
from typing import Any

from engine.loading import LEVELS
from engine.rating.elements.loads import Loading
from engine.rating.other_results import special_result
from engine.rating.result import (
    ElementCase,
    ElementResult,
    Governing,
    LevelResult,
    Sensitivity,
    SpecialCase,
    SpecialResult,
)


def _cases(elements: Sequence[ElementResult], key: str) -> list[ElementCase]:
    return [each.cases[key] for each in elements if each.cases]


def governing(deck: Governing | None, elements: Sequence[ElementResult], key: str) -> dict[str, Any]:
    """The fields of whichever is lowest. A tie goes to the deck, and then to a check that was made."""
    cases = _cases(elements, key)
    worst = min(cases, key=lambda e: (e.capacity_factor, not e.working, e.adequacy), default=None)
    if deck and (worst is None or deck.capacity_factor <= worst.capacity_factor):
        return dict(deck)
    return {name: getattr(worst, name) for name in Governing.model_fields} | {"deck": deck}


def level(deck: LevelResult | None, elements: Sequence[ElementResult], key: str) -> LevelResult:
    members = (*(deck.members if deck else ()), *(c for each in _cases(elements, key) for c in each.checks))
    return LevelResult(**governing(deck, elements, key) | {"members": members})


def special_vehicles(
    deck: dict[str, SpecialResult], elements: Sequence[ElementResult], loadings: Sequence[Loading]
) -> dict[str, SpecialResult]:
    found = {}
    for name in dict.fromkeys(each.name for each in loadings if each.kind == "special"):
        own, cases = [each for each in loadings if (each.kind, each.name) == ("special", name)], []
        for index, each in enumerate(own):
            fields = governing(deck[name].cases[index] if deck else None, elements, each.key)
            if isinstance(case := fields["deck"], SpecialCase):
                fields["deck"] = Governing(**{key: getattr(case, key) for key in Governing.model_fields})
            fields |= {"speed": each.speed, "accompanied": each.accompanied}
            cases.append(SpecialCase(**fields | {"lifts": deck[name].cases[index].lifts if deck else ()}))
        found[name] = special_result(deck[name].title if deck else own[0].title.rpartition(" at ")[0], cases)
    return found


def capped(study: Sensitivity, limits: dict[str, float]) -> Sensitivity:
    """No loss of section makes a level better than the rest of the bridge allows."""
    return study.model_copy(
        update={
            "capacity_factors": {
                key: tuple(min(each, limits[key]) for each in study.capacity_factors[key]) for key in LEVELS
            },
            "failing_loss_pct": {
                key: study.failing_loss_pct[key] if limits[key] >= 1 else 0 for key in LEVELS
            },
        }
    )
