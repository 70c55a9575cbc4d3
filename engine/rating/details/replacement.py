"""Rate a deck a second time, without the bending checks that outside results replace."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from engine.bridge import Bridge
from engine.loading import LEVEL_TITLES
from engine.rating.details.external import REPLACED, ExternalChecker, outside_figure
from engine.rating.details.statements import detail_statement
from engine.rating.elements.contract import Checker
from engine.rating.elements.loadings import deck_loadings
from engine.rating.elements.loads import Loading
from engine.rating.other_results import special_result
from engine.rating.replaced import Relieved
from engine.rating.result import Governing, LevelResult, RatingResult

Case = TypeVar("Case", bound=Governing)
_PREFIX = "relieved:"


def _cases(deck: RatingResult) -> dict[str, Governing]:
    """By the key of each loading."""
    found: dict[str, Governing] = {**deck.levels, **deck.fire_engines}
    for name, vehicle in deck.special_vehicles.items():
        found |= {f"special:{name}:{index}": case for index, case in enumerate(vehicle.cases)}
    return found | ({"model_2": deck.model_2.governing} if deck.model_2 else {})


def _announce(checker: ExternalChecker, loadings: list[Loading], rating: str) -> None:
    given = checker.given
    assert given.result and given.replaces
    figures = [
        f"{each.title}: {figure[0]:.3f}, against Spanrate's {checker.own[each.key].capacity_factor:.3f}."
        for each in loadings
        if (figure := outside_figure(given.result, each, checker.context.bridge.traffic))
        and (each.kind != "special" or each.key.endswith(":0"))
    ]
    words = {"check": REPLACED[given.replaces], "rating": LEVEL_TITLES[rating].lower()}
    checker.notices.warnings.append(detail_statement("outside-relieves", **words, **checker.words))
    checker.notices.technical_approval.append(
        detail_statement(
            "outside-replaces", check=REPLACED[given.replaces], figures=" ".join(figures), **checker.words
        )
    )


def _combined(own: RatingResult, relieved: RatingResult, covered: set[str]) -> RatingResult:
    """The relieved deck's case for each loading that is covered, and otherwise our own."""
    others, calculations = _cases(relieved), dict(own.calculations)

    def filed(key: str) -> str:
        name = key if own.calculations.get(key) == relieved.calculations[key] else _PREFIX + key
        calculations[name] = relieved.calculations[key]
        return name

    def chosen(key: str, case: Case) -> Case:
        if key not in covered:
            return case
        other: Any = others[key]
        changes: dict[str, Any] = {
            "working": tuple(map(filed, other.working)),
            "plan_factors": case.plan_factors,
        }
        if other.capacity_factor > case.capacity_factor:
            changes["check"] = (
                f"{other.check}, once an external result replaces bending at {case.capacity_factor:.3f}"
            )
        if isinstance(case, LevelResult):
            changes |= {"diagram": case.diagram, "diagram_member": case.diagram_member}
            changes |= {"influence": None} if other.diagram_member != case.diagram_member else {}
        result: Case = other.model_copy(update=changes)
        return result

    changes: dict[str, Any] = {
        key: {name: chosen(name, case) for name, case in getattr(own, key).items()}
        for key in ("levels", "fire_engines")
    }
    changes["special_vehicles"] = {
        name: special_result(
            each.title, [chosen(f"special:{name}:{n}", case) for n, case in enumerate(each.cases)]
        )
        for name, each in own.special_vehicles.items()
    }
    if own.model_2:
        changes["model_2"] = own.model_2.model_copy(
            update={"governing": chosen("model_2", own.model_2.governing)}
        )
    for key in ("warnings", "not_assessed"):
        changes[key] = tuple(dict.fromkeys((*getattr(own, key), *getattr(relieved, key))))
    return own.model_copy(update=changes | {"calculations": calculations})


def rated_deck(
    bridge: Bridge, checkers: Iterable[Checker], rate: Callable[[Bridge], RatingResult]
) -> RatingResult:
    """A loading is relieved only if every result that replaces a check has a figure for it.

    The deck's rating and its level from model 2 are left for the merging of the elements to decide again.
    """
    own = rate(bridge)
    if not (
        replacing := [each for each in checkers if isinstance(each, ExternalChecker) and each.given.replaces]
    ):
        return own
    loadings, results = deck_loadings(own), [each.given.result for each in replacing if each.given.result]
    for checker in replacing:
        checker.own = _cases(own)
        _announce(checker, loadings, own.rating)
    covered = {
        each.key
        for each in loadings
        if all(outside_figure(result, each, bridge.traffic) for result in results)
    }
    replaced = frozenset(each.given.replaces for each in replacing if each.given.replaces)
    assert bridge.deck
    relieved = Relieved.model_construct(**dict(bridge), replaced=replaced, analysis=bridge.deck.analysis)
    return _combined(own, rate(relieved), covered)
