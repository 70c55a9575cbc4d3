"""How two loading sets differ, and which differences may make the loading lighter."""

from dataclasses import dataclass
from typing import Literal

from assessment.core.differences import in_words
from assessment.loadings.figures import HEADING, PROVENANCE
from engine.loading import LEVELS, LoadingSet
from engine.loading.figures import Choice, Density, LoadFactor, Reduction, Sourced
from reports import changes as files

Effect = Literal["lighter", "may_be_lighter", "heavier", "none"]
EFFECTS = {
    "lighter": "Lighter",
    "may_be_lighter": "May be lighter",
    "heavier": "Heavier",
    "none": "No effect",
}
LOAD_UNITS = ("kN", "kN/m", "kN/m²", "kN/m³", "kg/m³")
# Lengths that spread the load out as they grow. A shorter one can still be kinder to a continuous deck.
SPREADING = ("spacings_m", "overhang_m", "convoy_gap_m")


@dataclass(frozen=True)
class Change:
    place: str
    before: str
    after: str
    effect: Effect
    source: str = ""

    @property
    def effect_title(self) -> str:
        return EFFECTS[self.effect]

    @property
    def needs_care(self) -> bool:
        return self.effect in ("lighter", "may_be_lighter")


def _of_figures(change: files.Change) -> Effect:
    olds, news = (each if isinstance(each, tuple) else (each,) for each in (change.before, change.after))
    if not all(isinstance(each, int | float) for each in (*olds, *news)):
        return "may_be_lighter"
    is_load = change.unit in LOAD_UNITS
    if len(olds) != len(news):
        return "lighter" if is_load and sum(news) < sum(olds) else "may_be_lighter"
    fell, rose = (any(sign * b < sign * a for a, b in zip(olds, news, strict=True)) for sign in (1, -1))
    if "relieving" in change.keys:
        return "lighter" if rose else "heavier"
    if set(change.keys) & set(SPREADING):
        return "lighter" if rose and not fell else "may_be_lighter"
    if is_load or isinstance(change.steps[-1].holder, LoadFactor | Reduction | Density):
        return "heavier" if not fell else "may_be_lighter" if rose else "lighter"
    return "may_be_lighter"


def _effect(change: files.Change) -> Effect:
    """Anything not known to add load counts as possibly lighter, figures new to the schema included."""
    old, new, key = change.before, change.after, change.keys[-1]
    if key in PROVENANCE or (change.reordered and key == "vehicles"):
        return "none"
    if key == "vehicles":
        return "heavier" if new else "lighter"
    if set(change.keys) & {"swap_axles", "mixed_convoys"}:
        was, now = (each.value if isinstance(each, Choice) else bool(each) for each in (old, new))
        return "none" if was == now else "heavier" if now else "lighter"
    if old in LEVELS and new in LEVELS:
        return "lighter" if LEVELS.index(new) < LEVELS.index(old) else "heavier"
    return _of_figures(change)


def _change(change: files.Change) -> Change:
    words = in_words(change)
    figure = next(
        (each for each in (change.after, change.steps[-1].holder) if isinstance(each, Sourced)), None
    )
    place = words.place.removesuffix(" › Value") if change.keys[-1] == "value" else words.place
    return Change(place, words.before, words.after, _effect(change), figure.source if figure else "")


def changes(before: LoadingSet, after: LoadingSet) -> list[Change]:
    """Those that need care come first. A new source is listed only where its figure is the same."""
    found = [each for each in files.changes(before, after) if each.keys[0] not in HEADING]
    corrected = {each.path[:-1] for each in found if each.keys[-1] not in PROVENANCE}
    resourced = {each.path[:-1] for each in found if each.keys[-1] == "source"}
    implied = {(*path, key) for path in corrected for key in PROVENANCE} | {
        (*path, "status") for path in resourced
    }
    listed = [_change(each) for each in found if each.path not in implied]
    return sorted(listed, key=lambda change: list(EFFECTS).index(change.effect))
