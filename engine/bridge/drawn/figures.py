"""Figures that carry their own units."""

import re
from collections.abc import Iterator
from typing import Any

from engine.bridge.drawn.working import Data, Derived, Working, figure
from engine.bridge.explain import keys_at
from engine.bridge.model import Bridge
from engine.bridge.raw import holders
from engine.errors import Path, Problem, quoted
from engine.keys import unit_of, without_unit

#: A key may end in one of these in place of its own unit.
_IMPERIAL_KEY = re.compile(r"(\w+)_(in|ft|psi)")
#: Parts whose own key gives the unit of the keys within.
_OF_ONE_UNIT = ("cantilevers_m",)
_PLAIN = re.compile(r"\s*[-+]?[\d.,_ ]*(?:[eE][-+]?\d+)?\s*|[^\d¼-¾⅐-⅞]*")


def unit_at(path: Path) -> str:
    keys = [each for each in path if isinstance(each, str)]
    return unit_of(keys[-2] if keys[-2:-1] and keys[-2] in _OF_ONE_UNIT else keys[-1]) if keys else ""


def _with_unit(value: Any, unit: str) -> Any:
    if isinstance(value, list):
        return [_with_unit(each, unit) for each in value]
    return f"{value} {unit}" if isinstance(value, str | int | float) else value


def metric_keys(work: Working) -> None:
    """Turn `depth_in: 13` into `depth_mm: 13 in`."""
    for path, holder in [*holders(work.data, ())]:
        for found in filter(None, [_IMPERIAL_KEY.fullmatch(str(key)) for key in holder]):
            known = keys_at(Bridge, work.data, path)
            key = next((each for each in known if unit_of(each) and without_unit(each) == found[1]), None)
            if key and key not in holder and found[0] not in known:
                holder[key] = _with_unit(holder.pop(found[0]), found[2])
                work.origins[(*path, key)] = (*path, found[0]), ""


def _texts(holder: Data | list[Any], path: Path) -> Iterator[tuple[Any, Path]]:
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        if isinstance(value, str):
            if not _PLAIN.fullmatch(value) and unit_at((*path, key)):
                yield holder, (*path, key)
        elif isinstance(value, dict | list):
            yield from _texts(value, (*path, key))


def convert_figures(work: Working) -> None:
    for holder, path in [*_texts(work.data, ())]:
        # These load Babel and Pint, which a file of plain numbers does not need.
        from engine.numbers import BadCell
        from engine.quantities import read_figure

        text, unit = holder[path[-1]].strip(), unit_at(path)
        source = work.origins.get(path, (path, ""))[0]
        try:
            holder[path[-1]], converted = read_figure(text, unit)
        except BadCell as error:
            work.problems.append(Problem(str(error), source))
            work.unknown.add(path)
            continue
        if converted:
            work.converted.append(Derived(path, holder[path[-1]], text))
            work.origins[path] = source, f"{quoted(text)} is {figure(holder[path[-1]])} {unit}, and "
