"""Rate a line beam."""

from collections.abc import Callable

import numpy as np

from engine.bridge import Bridge, bridge_hash
from engine.bridge.deterioration import LocalCorrosion
from engine.loading import LEVEL_TITLES, LEVELS, LoadingSet
from engine.loading.special import special_vehicles
from engine.mechanics.arrays import Indices
from engine.rating import notices
from engine.rating.beams.notices import BeamNotices
from engine.rating.defects import defect_title, describe_defects
from engine.rating.diagrams import Diagrams
from engine.rating.headline import decided, loading_stamp
from engine.rating.line_analysis import LineAnalysis
from engine.rating.line_others import OtherLoadings
from engine.rating.line_statements import line_statement
from engine.rating.materials import materials_used
from engine.rating.modes import EFFECTS
from engine.rating.outcomes import Finding, finding, influence_line
from engine.rating.prestress.line import with_line_prestress
from engine.rating.result import LevelResult, RatingResult, Sensitivity
from engine.rating.search import Search
from engine.rating.sensitivity import MAX_ANALYSES, LossStudy, corroded_places
from engine.rating.statements import statement
from engine.rating.trials import Trial
from engine.rating.working import effects_working, resistance_working
from engine.record import Calculation, Notice
from engine.version import VERSION

Progress = Callable[[float, str], None]


def _included(level: str) -> tuple[str, ...]:
    return LEVELS[LEVELS.index(level) :] if level in LEVELS else (level,)


def _worst(findings: list[Finding]) -> Finding:
    """Of equal capacity factors, the most overloaded, and then the leftmost."""
    return min(findings, key=lambda each: (round(each.multiple, 6), each.outcome.adequacy, each.case.x))


class _Rating:
    def __init__(self, bridge: Bridge, loading: LoadingSet, progress: Progress) -> None:
        progress(0, "Building the model")
        self.line, self.progress = LineAnalysis(bridge, loading), progress
        self.deck, self.traffic = self.line.deck, self.line.traffic
        self.limits, self.stations = self.line.limits, self.line.stations
        self.classes = [*LEVELS, *sorted({train.level for train in self.traffic.trains} - set(LEVELS))]
        search = Search(self.traffic, self.limits, self.classes)
        cases = search.run(self.stations, lambda done: progress(0.05 + 0.4 * done, "Placing the traffic"))
        self.findings = {group: finding(self.traffic, self.limits, case) for group, case in cases.items()}
        assert search.overview
        self.diagrams = Diagrams(self.traffic, self.stations, *search.overview)
        drawn = self.diagrams.of([self._trains(level) for level in self.classes])
        self._drawn = dict(zip(self.classes, drawn, strict=True))
        self._resistances: dict[object, str] = {}
        self.defects, sheets = describe_defects(self.deck)
        self.calculations: dict[str, Calculation] = self.deck.materials.calculations | sheets
        if self.line.redistribution:
            self.calculations["redistribution"] = self.line.redistribution.working

    def _trains(self, level: str) -> Indices:
        classes = _included(level)
        return np.flatnonzero([train.level in classes for train in self.traffic.trains])

    def record(self, key: str, found: Finding, effects: Calculation) -> tuple[str, ...]:
        zone, x = self.deck.zones.at(found.case.x), found.case.x
        keys = [f"material:{name}" for name in materials_used(self.deck.bridge, [zone.builder.name])]
        reach = 0 if found.mode.kind == "moment" else 3 * zone.builder.profile.depth / 1e3
        for index, record in enumerate(self.deck.bridge.deterioration):
            if not isinstance(record, LocalCorrosion) or record.from_m - reach <= x <= record.to_m + reach:
                keys.append(f"defect:{index}")
        keys += ["redistribution"] if self.line.redistribution else []
        place = (x, found.mode, found.support, found.failure)
        if place not in self._resistances:
            self._resistances[place] = f"resistance:{key}"
            self.calculations[f"resistance:{key}"] = resistance_working(self.limits, found)
        self.calculations[f"effects:{key}"] = effects
        return (*keys, self._resistances[place], f"effects:{key}")

    def level(self, level: str) -> LevelResult:
        rows = [
            _worst(found)
            for member in range(len(self.deck.members))
            for effect in EFFECTS
            if (
                found := [
                    self.findings[key]
                    for each in _included(level)
                    if (key := (each, member, effect)) in self.findings
                ]
            )
        ]
        governing = _worst(rows)
        return LevelResult(
            **dict(governing.outcome),
            title=LEVEL_TITLES[level],
            working=self.record(
                level, governing, effects_working(self.traffic, self.limits, governing, LEVEL_TITLES[level])
            ),
            members=tuple(each.outcome for each in rows),
            diagram=self._drawn[level],
            influence=influence_line(self.traffic, governing),
        )

    def uplift(self, level: str) -> list[Notice]:
        shear = (
            self.diagrams.limits.permanent[:, 1]
            + self.diagrams.peaks[self._trains(level)].max(axis=(0, 1))[:, 1]
        )
        places = notices.lifting_supports(self.deck, self.stations, shear)
        words = LEVEL_TITLES[level].lower() + ("" if level == LEVELS[0] else " traffic")
        return [statement("uplift", level=words, places=" and ".join(places))] if places else []

    def sensitivities(self, places: list[tuple[int, float]]) -> list[Sensitivity]:
        found = []
        for done, (index, loss) in enumerate(places):
            fraction = 0.6 + 0.4 * done / len(places)

            def tick(fraction: float = fraction) -> None:
                self.progress(fraction, "Varying the corrosion")

            title = defect_title(self.deck.bridge.deterioration[index])
            found.append(LossStudy(self.traffic, self.limits, index, tick).sensitivity(title, loss))
        return found


def rate_line_beam(
    bridge: Bridge, loading: LoadingSet, *, confirmed: bool, progress: Progress
) -> RatingResult:
    vehicles = special_vehicles(loading, bridge.traffic)
    work = _Rating(bridge, loading, progress)
    work.progress(0.5, "Writing out the working")
    results = {level: work.level(level) for level in work.classes}
    levels = {level: results.pop(level) for level in LEVELS}
    others = OtherLoadings(work.line, work.record, lambda text: work.progress(0.55, text))
    model_2, specials = others.model_2(levels), others.special_vehicles(vehicles)
    levels |= others.lowered
    rating, deciding = decided(levels)
    warnings = list(notices.warnings(work.deck, confirmed=confirmed))
    if any(each.multiple == 0 for each in work.findings.values()):
        warnings.insert(0, statement("permanent-failure"))
    corroded = [] if isinstance(bridge, Trial) else corroded_places(work.deck, levels[deciding].position_m)
    if len(corroded) > MAX_ANALYSES:
        warnings.append(statement("sensitivity-limit", shown=str(MAX_ANALYSES), count=str(len(corroded))))
    omitted = list(notices.not_assessed(work.deck, work.traffic.beam, work.stations, loading))
    if rating in others.covered:
        omitted = [each for each in omitted if each.key != "model-2"]
    assumptions = [*notices.assumptions(work.deck), *others.assumptions]
    warnings += others.warnings
    if redistribution := work.line.redistribution:
        warnings += redistribution.refusals
        assumptions.append(redistribution.assumption)
        if redistribution.adjustment.moments.any():
            omitted.append(line_statement("redistribution-transverse"))
    described = BeamNotices.of(work.deck)
    result = RatingResult(
        engine_version=VERSION,
        input_hash=bridge_hash(bridge),
        loading=loading_stamp(loading, confirmed=confirmed),
        reference=bridge.reference,
        name=bridge.name,
        rating=rating,
        deciding_level=deciding,
        levels=levels,
        fire_engines=results,
        warnings=(*warnings, *described.warnings()),
        not_assessed=(
            *work.uplift(rating if rating in LEVELS else LEVELS[-1]),
            *omitted,
            *described.not_assessed(),
        ),
        assumptions=tuple(assumptions),
        readings=(notices.convoy_reading(loading), *notices.readings(work.deck), *described.readings()),
        technical_approval=(*work.deck.materials.technical_approval, *described.technical_approval()),
        materials=tuple(work.deck.materials.results.values()),
        defects=tuple(work.defects),
        sensitivity=tuple(work.sensitivities(corroded[:MAX_ANALYSES])),
        calculations=work.calculations,
        special_vehicles=specials,
        model_2=model_2,
        reactions=work.line.reactions({level: _included(level) for level in work.classes}),
    )
    return with_line_prestress(result, work.line)
