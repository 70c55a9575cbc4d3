"""How two loading sets differ, and which differences may make the loading lighter."""

from dataclasses import dataclass
from typing import Any, Literal

from assessment.loadings.display import Line, lines_of
from assessment.loadings.layout import Column, Table, at, tables_of
from engine.loading import LEVELS, LoadingSet
from engine.loading.figures import Density, LoadFactor, Reduction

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


def _effect(line: Line, column: Column, old: Any, new: Any) -> Effect:
    """Anything not known to add load counts as possibly lighter, figures new to the schema included."""
    keys, model = {*line.row.path, *column.key}, line.row.model
    if keys & {"swap_axles", "mixed_convoys"}:
        return "heavier" if new else "lighter"
    if column.kind == "choice" and old in LEVELS and new in LEVELS:
        return "lighter" if LEVELS.index(new) < LEVELS.index(old) else "heavier"
    if column.kind not in ("number", "numbers") or old is None or new is None:
        return "may_be_lighter"
    olds, news = (each if isinstance(each, list) else [each] for each in (old, new))
    if len(olds) != len(news):
        return "lighter" if column.unit in LOAD_UNITS and sum(news) < sum(olds) else "may_be_lighter"
    fell, rose = (any(sign * b < sign * a for a, b in zip(olds, news, strict=True)) for sign in (1, -1))
    if any("reliev" in str(key) for key in keys):
        return "lighter" if rose else "heavier"
    if keys & set(SPREADING):
        return "lighter" if rose and not fell else "may_be_lighter"
    if column.unit in LOAD_UNITS or (model and issubclass(model, LoadFactor | Reduction | Density)):
        return "heavier" if not fell else "may_be_lighter" if rose else "lighter"
    return "may_be_lighter"


def _words(column: Column, text: str) -> str:
    return f"{text} {column.unit}".strip() if text else "none"


def _summary(line: Line) -> str:
    stated = [cell for cell in line.cells if cell.text not in ("", "No") and cell.column.key != ("name",)]
    if len(line.cells) == 1:
        return _words(line.cells[0].column, line.cells[0].text)
    return "; ".join(f"{cell.column.label}: {_words(cell.column, cell.text)}" for cell in stated)


def _lines(data: dict[str, Any]) -> dict[tuple[Any, ...], tuple[Table, Line]]:
    return {
        (table.path, line.label if table.pattern else line.row.path): (table, line)
        for table in tables_of(data)
        for line in lines_of(table, data)
    }


def changes(before: LoadingSet, after: LoadingSet) -> list[Change]:
    """Those that need care come first."""
    old_data, new_data = before.model_dump(mode="json"), after.model_dump(mode="json")
    olds, news, found = _lines(old_data), _lines(new_data), []
    for key, (table, line) in (olds | news).items():
        place = " › ".join((*table.titles, line.label))
        is_vehicle = any(column.key == ("axles_kn",) for column in line.row.columns)
        if key not in news:
            found.append(
                Change(place, _summary(line), "removed", "lighter" if is_vehicle else "may_be_lighter")
            )
            continue
        if key not in olds:
            effect: Effect = "heavier" if is_vehicle else "may_be_lighter"
            found.append(Change(place, "none", _summary(line), effect, line.source))
            continue
        was, count = olds[key][1], len(found)
        for first, second in zip(was.cells, line.cells, strict=True):
            column = first.column
            old, new = at(old_data, was.row.path + column.key), at(new_data, line.row.path + column.key)
            if old != new:
                where = f"{place} › {column.label}" if len(line.cells) > 1 else place
                words = _words(column, first.text), _words(column, second.text)
                found.append(Change(where, *words, _effect(line, column, old, new), line.source))
        if count == len(found) and (was.status, was.source) != (line.status, line.source):
            old, new = f"{was.status}, {was.source}", line.status
            found.append(Change(f"{place} › Source", old, new, "none", line.source))
    return sorted(found, key=lambda change: list(EFFECTS).index(change.effect))
