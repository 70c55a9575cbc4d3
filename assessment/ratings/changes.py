"""Whether a rating is out of date, and how two ratings differ."""

from dataclasses import dataclass

from assessment.core.differences import Difference, differences
from assessment.ratings.freezing import freeze, loading_for
from assessment.ratings.models import Rating
from assessment.register.models import Structure
from engine.bridge import Bridge, bridge_hash
from engine.errors import InputError
from engine.loading import LEVEL_TITLES, LoadingSet, loading_hash
from engine.rating.result import LevelResult, RatingResult
from engine.version import VERSION


@dataclass(frozen=True)
class LevelPair:
    """One level in two ratings. A loading set may lack a fire engine that the other has."""

    title: str
    first: LevelResult | None
    second: LevelResult | None

    @property
    def change_pct(self) -> float | None:
        if not self.first or not self.second or self.first.capacity_factor <= 0:
            return None
        return 100 * (self.second.capacity_factor / self.first.capacity_factor - 1)


@dataclass(frozen=True)
class Comparison:
    first: Rating
    second: Rating
    inputs: list[Difference]
    levels: list[LevelPair]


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


def changes_since(rating: Rating) -> list[Difference]:
    """How the rating's input differs from what would be rated now. Empty if it is up to date."""
    structure = Structure.objects.select_related("owner", "current_revision").get(pk=rating.structure_id)
    try:
        frozen = freeze(structure)
    except InputError as error:
        found = [Difference("Bridge file", "could be rated", f"cannot be rated: {p}") for p in error.problems]
        loading = loading_for(structure.owner)
    else:
        found, loading = _bridge_changes(rating, frozen.bridge), frozen.loading
    return found + _basis_changes(rating, loading.set, loading.confirmed, VERSION)


def input_changes(first: Rating, second: Rating) -> list[Difference]:
    inputs = [] if first.input_hash == second.input_hash else _bridge_changes(first, second.bridge)
    return inputs + _basis_changes(first, second.loading_set, second.loading_confirmed, second.engine_version)


def compare(first: Rating, second: Rating) -> Comparison:
    one, two = first.all_levels, second.all_levels
    levels = [LevelPair(level.title, one.get(key), two.get(key)) for key, level in (one | two).items()]
    return Comparison(first, second, input_changes(first, second), levels)


def newly_failing(before: RatingResult, after: RatingResult) -> list[str]:
    """The loadings that passed and now fail: levels, fire engines, special vehicles and levels of model 2."""
    passed = {key for key, each in (before.levels | before.fire_engines).items() if each.verdict == "pass"}
    now = after.levels | after.fire_engines
    found = [each.title for key, each in now.items() if key in passed and each.verdict == "fail"]
    for name, vehicle in after.special_vehicles.items():
        earlier = before.special_vehicles[name].cases if name in before.special_vehicles else ()
        cases = {(each.speed, each.accompanied) for each in earlier if each.verdict == "pass"}
        lost = [e.title for e in vehicle.cases if e.verdict == "fail" and (e.speed, e.accompanied) in cases]
        found += [vehicle.title] if len(lost) == len(vehicle.cases) else lost
    if before.model_2 and after.model_2:
        passed = {each.level for each in before.model_2.required if each.verdict == "pass"}
        failed = (each.level for each in after.model_2.required if each.verdict == "fail")
        found += [f"{LEVEL_TITLES[level]} by model 2" for level in failed if level in passed]
    return found
