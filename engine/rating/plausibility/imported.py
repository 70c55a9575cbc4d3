"""Imported effects, tested by statics: against the member's own weight, and moments against shears."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.analysis.imported.loads import Factoring
from engine.bridge import Bridge
from engine.bridge.imported import SAME_POSITION, Effect, Imported, ImportedMember
from engine.errors import Path
from engine.loading import LoadingSet
from engine.loading.figures import unit_weight
from engine.rating.plausibility.decks import anchorage_force
from engine.rating.plausibility.figures import light_traffic
from engine.rating.plausibility.statements import doubt
from engine.record import Notice

#: The least share of its own weight that a member's forces must hold up. Its neighbours may take the rest.
_HELD = 0.85
#: Of the greatest moment: how far moments may differ from what the shears give, and a peak from the rows.
_STATICS, _PEAK = 0.15, 0.05
_EXTREME = re.compile(r"(?<![a-z])(max|min)(imum)?(?![a-z])", re.IGNORECASE)
Places = dict[float, list[Effect]]


@dataclass(frozen=True)
class _Station:
    """The unfactored effects of all of the concrete at one position, with sagging and its rise positive."""

    x: float
    axial: float
    shear: float
    moment: float
    #: The shear steps at a support, and a row there may be for either side.
    on_support: bool


def _stations(member: ImportedMember, places: Places, factoring: Factoring) -> Iterator[_Station]:
    gamma = factoring.factors.concrete.value * factoring.factors.gamma_f3.value
    inner = [each.at_m for each in member.supports if 0 < each.at_m < member.length_m]
    for x, rows in places.items():
        own = [row for row in rows if factoring.cases[row.case].kind == "concrete"]
        cases = {row.case: factoring.action(row).effects / gamma for row in own}
        axial, shear, moment, _ = np.sum(list(cases.values()), axis=0).tolist()
        steps = len(cases) < len(own) or any(abs(x - each) <= SAME_POSITION for each in inner)
        yield _Station(x, axial, shear, moment, steps)


def _line_weight(bridge: Bridge, member: ImportedMember, loading: LoadingSet) -> float:
    """In kN/m, where it is least."""

    def of(name: str) -> float:
        section = bridge.sections[name]
        light = getattr(bridge.materials[section.concrete], "lightweight", None)
        density = light.density_kg_m3 if light else loading.concrete_density_kg_m3.value
        return unit_weight(density) * section.shape.area() / 1e6

    return min(of(each.section) for each in member.stretches())


def _span(path: Path, name: str, stations: list[_Station], weight: float) -> Iterator[Notice]:
    """Between two supports. The member may lie at any slope, or be curved, so its axial force helps."""
    start, end = stations[0].x, stations[-1].x
    held = 2 * max(float(np.hypot(each.axial, each.shear)) for each in stations)
    if held < _HELD * weight * (end - start):
        yield doubt(
            "own-weight", path, name=name, start=start, end=end, weight=weight * (end - start), held=held
        )
        return
    # The least is there for an arch, whose own weight gives almost no moment.
    scale = max(*(abs(each.moment) for each in stations), weight * (end - start) ** 2 / 32)
    for a, b in itertools.pairwise(stations):
        if a.on_support or b.on_support:
            continue
        length, fall, words = b.x - a.x, a.shear - b.shear, {"name": name, "start": a.x, "end": b.x}
        change, expected = b.moment - a.moment, (a.shear + b.shear) / 2 * length
        # Whatever is not the member's own weight may be a point load anywhere between the two.
        slack = max(abs(fall) - weight * length, 0) * length / 2
        if abs(change - expected) > slack + _STATICS * scale:
            yield doubt("statics", path, change=change, expected=expected, **words)
        elif a.shear * b.shear < 0:
            reach = length * a.shear / fall
            rise = min(abs(a.shear) * reach, abs(b.shear) * (length - reach)) / 2
            if rise > _PEAK * scale:
                seen = max(a.moment, b.moment) if fall > 0 else min(a.moment, b.moment)
                yield doubt(
                    "peak", path, peak=seen + np.sign(fall) * rise, at=a.x + reach, seen=seen, **words
                )


def _is_envelope(pairs: list[list[Effect]]) -> bool:
    """Two rows everywhere, of which one is never less than the other, and somewhere more in two effects."""
    if any(len(each) != 2 for each in pairs):
        return False
    gaps = np.array(
        [[getattr(a, k) - getattr(b, k) for k in ("n_kn", "v_kn", "m_knm", "t_knm")] for a, b in pairs]
    )
    ordered = ((gaps >= 0).all(axis=1) | (gaps <= 0).all(axis=1)).all()
    return bool(ordered and ((gaps != 0).sum(axis=1) > 1).any())


def _traffic(path: Path, name: str, places: Places, factoring: Factoring) -> Iterator[Notice]:
    cases: dict[str, Places] = defaultdict(lambda: defaultdict(list))
    acting: dict[str, bool] = defaultdict(bool)
    for x, rows in places.items():
        for row in rows:
            if group := factoring.cases[row.case].level or factoring.cases[row.case].vehicle:
                cases[_EXTREME.sub("", row.case).strip(" ()_-")][x].append(row)
                acting[group] |= any((row.n_kn, row.v_kn, row.m_knm, row.t_knm))
    yield from (doubt("no-traffic", path, name=name, case=key) for key, acts in acting.items() if not acts)
    for case, own in cases.items():
        if _is_envelope(list(own.values())):
            yield doubt("envelope", path, name=name, case=case)


def odd_effects(bridge: Bridge, deck: Imported, loading: LoadingSet) -> Iterator[Notice]:
    factoring = Factoring(deck, loading)
    normal = (each for each in deck.effects if factoring.cases[each.case].level == "normal_traffic")
    yield from light_traffic(
        ("deck", "effects"), (v for e in normal for v in (e.n_kn, e.v_kn, e.m_knm, e.t_knm))
    )
    places: dict[str, Places] = defaultdict(dict)
    for name, x, rows in deck.by_place():
        places[name][x] = rows
    for index, member in enumerate(deck.members):
        path, weight = ("deck", "members", index), _line_weight(bridge, member, loading)
        stations = list(_stations(member, places[member.name], factoring))
        if 0 < (last := stations[-1].x) - (first := stations[0].x) < member.length_m / 2:
            yield doubt("reach", path, name=member.name, start=first, end=last, length=member.length_m)
        for start, end in itertools.pairwise(
            sorted({0, member.length_m, *(e.at_m for e in member.supports)})
        ):
            within = [each for each in stations if start - SAME_POSITION <= each.x <= end + SAME_POSITION]
            yield from _span(path, member.name, within, weight) if within else ()
        yield from _traffic(path, member.name, places[member.name], factoring)
        for number, support in enumerate(member.supports):
            section = member.stretches()[-1 if support.at_m else 0].section
            yield from anchorage_force(
                bridge, (*path, "supports", number), support.anchorage_force_kn, section
            )
