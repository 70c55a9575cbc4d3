"""Whether a rating is out of date, and how two ratings differ."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any

from django.db.models import Exists, OuterRef
from django.db.models.expressions import Combinable

from assessment.accounts.models import Organisation
from assessment.core.differences import Difference, differences
from assessment.ratings.freezing import FrozenInput, freeze
from assessment.ratings.models import Rating
from assessment.register import extensions
from assessment.register.extensions import Loading
from assessment.register.models import Structure
from assessment.register.services import loading_for
from engine.bridge import Bridge, bridge_hash
from engine.errors import InputError
from engine.loading import LEVEL_TITLES, LoadingSet, loading_hash
from engine.rating.result import Governing, RatingResult
from engine.version import VERSION

#: The key of model 2 itself, whose verdict is for K = 1. No level need require that.
MODEL_2 = "model 2"


@dataclass(frozen=True)
class LoadingPair:
    """One loading in two ratings, either of which may lack it."""

    key: object
    title: str
    first: Governing | None
    second: Governing | None

    @property
    def change_pct(self) -> float | None:
        if not (self.first and self.second and self.second.assessed) or self.first.capacity_factor <= 0:
            return None
        return 100 * (self.second.capacity_factor / self.first.capacity_factor - 1)

    @property
    def verdict_changed(self) -> bool:
        return bool(self.first and self.second and self.first.verdict_words != self.second.verdict_words)


@dataclass(frozen=True)
class Comparison:
    first: Rating
    second: Rating
    inputs: list[Difference]
    #: The levels and fire engines; then each case of each special vehicle, and model 2.
    levels: list[LoadingPair]
    other_loadings: list[LoadingPair]


def _bridge_changes(rating: Rating, bridge: Bridge) -> list[Difference]:
    if (now := bridge_hash(bridge)) == rating.input_hash:
        return []
    return differences(rating.bridge, bridge) or [Difference("Bridge file's hash", rating.input_hash, now)]


def _basis_changes(rating: Rating, loading: LoadingSet, confirmed: bool, engine: str) -> list[Difference]:
    found = []
    if (now := loading_hash(loading)) != rating.loading_hash:
        figures = differences(rating.loading_set, loading) or [Difference("Hash", rating.loading_hash, now)]
        found += [Difference(f"Loading set › {each.place}", each.before, each.after) for each in figures]
    if confirmed != rating.loading_confirmed:
        words = ("unconfirmed", "confirmed by the owner")
        found.append(Difference("Loading set", words[rating.loading_confirmed], words[confirmed]))
    if engine != rating.engine_version:
        found.append(Difference("Engine version", rating.engine_version, engine))
    return found


def structure_changes(rating: Rating, structure: Structure) -> list[Difference]:
    """Changes to the model or, failing those, records that the rating has not seen. A new name is neither."""
    try:
        frozen = freeze(structure)
    except InputError as error:
        return [Difference("Bridge file", "could be rated", f"cannot be rated: {p}") for p in error.problems]
    return _bridge_changes(rating, _named_as(rating, frozen.bridge)) or _record_changes(rating, frozen)


def _named_as(rating: Rating, bridge: Bridge) -> Bridge:
    return bridge.model_copy(update={k: rating.input[k] for k in ("reference", "name") if k in rating.input})


def _record_changes(rating: Rating, frozen: FrozenInput) -> list[Difference]:
    return [
        change
        for source in extensions.input_sources
        if source.changes and source.name in rating.snapshots
        for change in source.changes(rating.snapshots[source.name], frozen.snapshots[source.name])
    ]


def changes_since(rating: Rating) -> list[Difference]:
    """Why the rating is out of date. Empty if it is not."""
    structure = Structure.objects.select_related("owner", "current_revision").get(pk=rating.structure_id)
    loading = loading_for(structure.owner)
    return structure_changes(rating, structure) + _basis_changes(
        rating, loading.set, loading.confirmed, VERSION
    )


def what_changed(structure: Structure, ratings: list[int]) -> dict[int, list[str]]:
    """For a list: `changes_since` of each of these ratings, in a few words."""
    try:
        frozen = freeze(structure) if ratings else None
    except InputError:
        frozen = None
    loading, found = loading_for(structure.owner), {}
    basis = loading_hash(loading.set), loading.confirmed
    for each in structure.ratings.filter(pk__in=ratings).defer("loading", "result"):
        same_input = frozen and bridge_hash(_named_as(each, frozen.bridge)) == each.input_hash
        changed = {
            "model or evidence": not (frozen and same_input) or bool(_record_changes(each, frozen)),
            "loading": (each.loading_hash, each.loading_confirmed) != basis,
            "engine": each.engine_version != VERSION,
        }
        found[each.pk] = [words for words, differs in changed.items() if differs]
    return found


def under_other_loading(rating_column: str, loading: Loading) -> Combinable:
    """For a query of structures: whether the rating whose id is in the column has not this loading."""
    same = Rating.objects.filter(loading_hash=loading_hash(loading.set), loading_confirmed=loading.confirmed)
    return ~Exists(same.filter(pk=OuterRef(rating_column)))


def follow_structure(structure: Structure) -> None:
    """Keep the register's word on the latest rating exact, so that undoing a change clears it."""
    changed = bool(structure.latest_rating and structure_changes(structure.latest_rating, structure))
    Structure.objects.filter(pk=structure.pk).update(rated_input_changed=changed)


def follow_loading(owner: Organisation, loading: Loading) -> None:
    owner.structures.update(rated_loading_changed=under_other_loading("latest_rating", loading))


def input_changes(first: Rating, second: Rating) -> list[Difference]:
    inputs = [] if first.input_hash == second.input_hash else _bridge_changes(first, second.bridge)
    return inputs + _basis_changes(first, second.loading_set, second.loading_confirmed, second.engine_version)


def _other_loadings(result: RatingResult) -> dict[object, Governing]:
    found: dict[object, Governing] = {
        (name, case.speed, case.accompanied): case
        for name, vehicle in result.special_vehicles.items()
        for case in vehicle.cases
    }
    if model := result.model_2:
        found[MODEL_2] = model.governing
        for each in model.required:
            title, factor = f"{LEVEL_TITLES[each.level]} by model 2", model.k / each.k
            figures = {"title": title, "capacity_factor": factor, "verdict": each.verdict, "unit": ""}
            found[MODEL_2, each.level] = model.governing.model_copy(update=figures)
    return found


def _paired(one: Mapping[Any, Governing], two: Mapping[Any, Governing]) -> list[LoadingPair]:
    return [LoadingPair(key, each.title, one.get(key), two.get(key)) for key, each in {**one, **two}.items()]


def loading_pairs(first: RatingResult, second: RatingResult) -> tuple[list[LoadingPair], list[LoadingPair]]:
    """Every loading of either result: the levels and fire engines, and then the rest."""
    return (
        _paired(first.levels | first.fire_engines, second.levels | second.fire_engines),
        _paired(_other_loadings(first), _other_loadings(second)),
    )


def compare(first: Rating, second: Rating) -> Comparison:
    return Comparison(
        first, second, input_changes(first, second), *loading_pairs(first.outcome, second.outcome)
    )


def titles_of(pairs: Iterable[LoadingPair], result: RatingResult) -> list[str]:
    """A special vehicle stands for its cases, if every one that the result has is among them."""
    titles = {each.key: each.title for each in pairs}
    for name, vehicle in result.special_vehicles.items():
        cases = {(name, each.speed, each.accompanied): vehicle.title for each in vehicle.cases}
        if cases.keys() <= titles.keys():
            titles |= cases.items()
    return list(dict.fromkeys(titles.values()))


def newly_failing(before: RatingResult, after: RatingResult) -> list[str]:
    """The loadings that passed and no longer do: levels, fire engines, special vehicles and levels of model 2."""
    failed: list[LoadingPair] = []
    unassessed: list[LoadingPair] = []
    for pair in chain(*loading_pairs(before, after)):
        if pair.key != MODEL_2 and pair.verdict_changed and pair.first and pair.first.verdict == "pass":
            (failed if pair.second and pair.second.assessed else unassessed).append(pair)
    return titles_of(failed, after) + [f"{each} (not assessed)" for each in titles_of(unassessed, after)]
