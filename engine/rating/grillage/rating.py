"""Rate a deck on its grillage."""

import functools
from collections.abc import Callable
from typing import Any

from engine.bridge import Bridge, bridge_hash
from engine.bridge.deterioration import LocalCorrosion
from engine.loading import LEVEL_TITLES, LEVELS, LoadingSet
from engine.rating.grillage import corrosion, notices, pictures
from engine.rating.grillage.findings import Finder, Finding
from engine.rating.grillage.model import Model
from engine.rating.grillage.reactions import reactions
from engine.rating.grillage.search import Search
from engine.rating.grillage.uplift import lifted
from engine.rating.grillage.working import effects_working
from engine.rating.headline import decided, loading_stamp
from engine.rating.materials import materials_used
from engine.rating.notices import convoy_reading
from engine.rating.other_results import model_2_result, special_result
from engine.rating.outcomes import rounded_down
from engine.rating.prestress.grillage import with_grillage_prestress
from engine.rating.result import (
    Governing,
    LevelResult,
    Model2Result,
    RatingResult,
    SpecialCase,
    SpecialResult,
)
from engine.rating.sensitivity import MAX_ANALYSES
from engine.rating.statements import statement
from engine.rating.trials import Trial
from engine.record import Calculation
from engine.version import VERSION

Progress = Callable[[float, str], None]
_STIFFNESS = "grillage"


class _Rating:
    def __init__(self, bridge: Bridge, loading: LoadingSet, progress: Progress) -> None:
        progress(0, "Building the grillage")
        self.model = model = Model(bridge, loading)
        self.cases = model.analysis.cases
        checks = model.checks()
        model.analysis.prepare(
            (effect for each in checks for effect in each.needs()),
            lambda done: progress(0.05 + 0.4 * done, "Moving the traffic"),
        )
        self.redistribution = None
        if model.deck.redistribute:
            # Its optimiser is slow to import, and only this option needs it.
            from engine.rating.grillage.redistribution import redistribute

            progress(0.45, "Redistributing the moments")
            self.redistribution = redistribute(model, checks)
            model.analysis.hinges = self.redistribution.hinges
        self.search = Search(model.analysis, range(len(self.cases)), by_member=True)
        self.search.add(checks)
        self.search.run(lambda done: progress(0.45 + 0.15 * done, "Refining what governs"))
        self.finder = Finder(self.search)
        self.plan = pictures.plan(model.mesh, model.transverse, _STIFFNESS)
        self._plan_factors = self.search.by_segment(len(self.plan.segments))
        self.defects, sheets = corrosion.defects(model)
        self.calculations: dict[str, Calculation] = (
            model.members.materials.calculations | {_STIFFNESS: model.mesh.working()} | sheets
        )
        if self.redistribution:
            self.calculations["redistribution"] = self.redistribution.working
        self._diagrams: dict[int, pictures.Diagrams] = {}
        self._progress = progress

    def _working(self, key: str, title: str, found: Finding) -> tuple[str, ...]:
        check, bridge = found.check, self.model.bridge
        sections = [found.outcome.section, *(each.builder(check.along).name for each in check.sources)]
        keys = [f"material:{name}" for name in materials_used(bridge, sections)]
        for index in sorted({index for member in check.sources for index in member.records}):
            record, reach = (
                bridge.deterioration[index],
                3 * check.sources[0].builder(check.along).profile.depth / 1e3,
            )
            if (
                not isinstance(record, LocalCorrosion)
                or record.from_m - reach <= check.along <= record.to_m + reach
            ):
                keys.append(f"defect:{index}")
        sheet = check.resistance_working(functools.partial(found.at_failure, self.model.analysis))
        shared = next(
            (name for name, each in self.calculations.items() if each == sheet), f"resistance:{key}"
        )
        self.calculations[shared] = sheet
        self.calculations[f"effects:{key}"] = effects_working(self.model.analysis, found, title)
        keys += [_STIFFNESS, *["redistribution"] * bool(self.redistribution)]
        return (*keys, shared, f"effects:{key}")

    def _governing(self, case: int, key: str, title: str, found: list[Finding]) -> dict[str, Any]:
        """The first finding governs. No piece of the plan is shown as worse than it."""
        self._progress(0.6 + 0.2 * case / len(self.cases), "Placing the traffic that governs")
        worst = found[0]
        factors = self._plan_factors[case].clip(worst.multiple)
        for each in found:
            pieces = list(each.check.segments)
            factors[pieces] = factors[pieces].clip(max=each.multiple)
        return dict(worst.outcome) | {
            "title": title,
            "working": self._working(key, title, worst),
            "surface": pictures.surface(worst),
            "plan_factors": tuple(map(rounded_down, factors.tolist())),
        }

    def level(self, case: int) -> LevelResult:
        level, finder = self.cases[case].name, self.finder
        found = finder.governing(case) + [
            finder.finding(case, each, thorough=False) for each in self.search.lowest_by_group(case)
        ]
        found.sort(key=Finding.order)
        rows = {(each.check.member, each.check.effect): each.outcome for each in reversed(found)}
        members = list(dict.fromkeys(each.member for each in self.plan.segments))
        drawn = next(each for each in found if each.check.line is not None)
        line = drawn.check.line or 0
        if line not in self._diagrams:
            self._diagrams[line] = pictures.Diagrams(self.model.analysis, self.search, self.model.lines[line])
        return LevelResult(
            **self._governing(case, level, LEVEL_TITLES[level], found),
            members=tuple(rows[key] for key in sorted(rows, key=lambda key: (members.index(key[0]), key[1]))),
            diagram=self._diagrams[line].of(case),
            influence=pictures.influence_line(drawn),
            diagram_member=drawn.check.member,
        )

    def _other(self, case: int, key: str, title: str) -> dict[str, Any]:
        found = self.finder.governing(case)
        influence = pictures.influence_line(found[0]) if found[0].check.line is not None else None
        return self._governing(case, key, title, found) | {"influence": influence}

    def specials(self) -> dict[str, SpecialResult]:
        found = {}
        for vehicle in self.model.analysis.road.specials:
            cases = []
            for index, case in enumerate(self.cases):
                if case.vehicle is vehicle:
                    company = "with accompanying traffic" if case.accompanied else "alone"
                    key = f"special:{vehicle.name}:{case.speed}:{'accompanied' if case.accompanied else 'alone'}"
                    parts = self._other(index, key, f"{vehicle.title} at {case.speed} speed, {company}")
                    parts["lifts"] = lifted(self.model, index)
                    cases.append(SpecialCase(**parts, speed=case.speed, accompanied=case.accompanied))
            found[vehicle.name] = special_result(vehicle.title, cases)
        return found

    def model_2(self) -> Model2Result | None:
        if self.cases[-1].kind != "model_2":
            return None
        governing = Governing(**self._other(len(self.cases) - 1, "model_2", "Model 2"))
        return model_2_result(governing, self.model.loading, self.model.bridge.traffic)


def rate_grillage(
    bridge: Bridge, loading: LoadingSet, *, confirmed: bool, progress: Progress
) -> RatingResult:
    work = _Rating(bridge, loading, progress)
    model, materials = work.model, work.model.members.materials
    results = {level: work.level(case) for case, level in enumerate(model.analysis.road.levels)}
    specials, model_2 = work.specials(), work.model_2()
    levels = {level: results.pop(level) for level in LEVELS}
    rating, deciding = decided(levels)
    progress(0.8, "Finding the reactions")
    supports = reactions(model.analysis.of_levels())
    warnings = list(notices.warnings(model, confirmed=confirmed))
    if any(each.capacity_factor == 0 and each.permanent_effect > each.resistance for each in levels.values()):
        warnings.insert(0, statement("permanent-failure"))
    warnings += notices.secondary_steel(model, work.finder.governing(LEVELS.index(deciding))[0])
    assumptions = list(notices.assumptions(model))
    if work.redistribution:
        warnings += work.redistribution.refusals
        assumptions.append(work.redistribution.assumption)
    corroded = [] if isinstance(bridge, Trial) else corrosion.corroded_places(model, levels[deciding])
    studies = []
    if len(corroded) > MAX_ANALYSES:
        warnings.append(statement("sensitivity-limit", shown=str(MAX_ANALYSES), count=str(len(corroded))))
    for done, (index, loss) in enumerate(corroded[:MAX_ANALYSES]):
        fraction = 0.82 + 0.18 * done / len(corroded[:MAX_ANALYSES])
        tick = functools.partial(progress, fraction, "Varying the corrosion")
        studies.append(corrosion.sensitivity(model, index, loss, tick))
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
        warnings=tuple(warnings),
        not_assessed=tuple(notices.not_assessed(model, rating, model_2)),
        assumptions=tuple(assumptions),
        readings=(convoy_reading(loading), *notices.readings(model)),
        technical_approval=(*materials.technical_approval, *notices.technical_approval(model)),
        materials=tuple(materials.results.values()),
        defects=tuple(work.defects),
        sensitivity=tuple(studies),
        calculations=work.calculations,
        special_vehicles=specials,
        model_2=model_2,
        plan=work.plan,
        reactions=tuple(supports),
    )
    return with_grillage_prestress(result, model)
