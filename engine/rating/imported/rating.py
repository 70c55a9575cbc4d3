"""Rate imported effects: every check, at every position, for every level and special vehicle."""

from collections import defaultdict
from typing import Any

from engine.bridge import Bridge, bridge_hash
from engine.bridge.imported import PERMANENT_KINDS, Effect, Imported
from engine.loading import LEVEL_TITLES, LEVELS, LoadingSet
from engine.loading.special import CASES, case_words
from engine.rating.beams.notices import BeamNotices
from engine.rating.defects import describe_defects
from engine.rating.headline import loading_stamp
from engine.rating.imported import notices
from engine.rating.imported.bending import check_bending
from engine.rating.imported.loads import Action, Checked, Factoring, Loads, MemberCheck
from engine.rating.imported.members import MemberDeck, Site
from engine.rating.imported.positions import sites
from engine.rating.imported.shear import check_planes, check_shear
from engine.rating.imported.torsion import check_torsion
from engine.rating.line_rating import Progress
from engine.rating.materials import materials_used, resolve_materials
from engine.rating.other_results import special_result
from engine.rating.prestress.report import with_prestress
from engine.rating.prestress.scope import check_deck
from engine.rating.result import (
    DefectResult,
    LevelResult,
    RatingResult,
    SpecialCase,
    SpecialResult,
)
from engine.rating.statements import statement
from engine.record import Calculation, Sheet
from engine.version import VERSION

CHECKS: tuple[MemberCheck, ...] = (check_bending, check_shear, check_planes, check_torsion)
#: A level; or a special vehicle, its speed and whether it is accompanied.
Group = str | tuple[str, str, bool]


def build_members(bridge: Bridge, deck: Imported) -> list[MemberDeck]:
    check_deck(bridge)
    names = list(dict.fromkeys(each.section for member in deck.members for each in member.stretches()))
    materials = resolve_materials(bridge, names, dated=True)
    return [MemberDeck(bridge, deck, number, materials) for number in range(1, len(deck.members) + 1)]


def _rank(found: Checked) -> tuple[float, float]:
    return round(found.multiple, 6), -found.usage


class _Rating:
    def __init__(self, bridge: Bridge, deck: Imported, loading: LoadingSet, progress: Progress) -> None:
        progress(0, "Building the members")
        self.bridge, self.deck, self.factoring = bridge, deck, Factoring(deck, loading)
        self.members, self.unchecked = build_members(bridge, deck), notices.Unchecked()
        self.rows: dict[str, dict[float, list[Effect]]] = defaultdict(dict)
        for name, x, rows in deck.by_place():
            self.rows[name][x] = rows
        #: The worst case of each check in each member.
        self.worst: dict[Group, dict[tuple[str, MemberCheck], Checked]] = defaultdict(dict)
        for done, member in enumerate(self.members):
            for site, rows in sites(member, self.rows[member.name], deck.signs):
                progress(0.05 + 0.85 * done / len(self.members), "Checking the members")
                self._check(site, rows)
        self.calculations: dict[str, Calculation] = dict(self.members[0].materials.calculations)

    def _check(self, site: Site, rows: list[Effect]) -> None:
        factoring = self.factoring
        permanent = [
            factoring.ways(rows, each.name) for each in self.deck.load_cases if each.kind in PERMANENT_KINDS
        ]
        traffic: dict[tuple[Group, str | None], list[Action]] = defaultdict(list)
        for row in rows:
            case = factoring.cases[row.case]
            if case.level:
                traffic[case.level, None].append(factoring.action(row))
            elif case.vehicle:
                traffic[(case.vehicle, case.speed, bool(case.accompanied_by)), case.accompanied_by].append(
                    factoring.action(row)
                )
        for (group, others), actions in traffic.items():
            loads, worst = (
                Loads([*permanent, *([factoring.ways(rows, others)] if others else [])], actions),
                self.worst[group],
            )
            self.unchecked.see(site, loads)
            for check in CHECKS:
                if found := check(site, loads):
                    key = site.member.name, check
                    worst[key] = min(worst.get(key, found), found, key=_rank)

    def _governing(self, key: str, title: str, found: Checked) -> dict[str, Any]:
        sheet, member = Sheet(), found.site.member
        outcome, self.calculations[f"resistance:{key}"] = found.explain(sheet)
        self.calculations[f"effects:{key}"] = sheet.calculation(
            f"{title}: effects and factor in {outcome.place}"
        )
        keys = [f"material:{name}" for name in materials_used(self.bridge, [outcome.section])]
        keys += [*(f"defect:{index}" for index in member.records), f"resistance:{key}", f"effects:{key}"]
        return {**dict(outcome), "title": title, "working": tuple(keys)}

    def level(self, level: str) -> LevelResult:
        """A level with no case of its own takes the nearest heavier one's, and with none of those it fails."""
        included: tuple[str, ...] = (level,)
        if level in LEVELS:
            heavier = [i for i in range(LEVELS.index(level) + 1) if LEVELS[i] in self.worst]
            included = LEVELS[heavier[-1] :] if heavier else ()
        if not (groups := [self.worst[each] for each in included if each in self.worst]):
            blank = dict.fromkeys(
                (
                    "capacity_factor",
                    "position_m",
                    "resistance",
                    "permanent_effect",
                    "traffic_effect",
                    "adequacy",
                ),
                0,
            )
            words = dict.fromkeys(("clause", "member", "section", "place", "unit"), "")
            shown = {
                "title": LEVEL_TITLES[level],
                "verdict": "fail",
                "effect": "none",
                "check": "Not assessed: no load case",
            }
            return LevelResult.model_validate({**blank, **words, **shown, "working": (), "members": ()})
        keys = dict.fromkeys(key for each in groups for key in each)
        rows = [min((each[key] for each in groups if key in each), key=_rank) for key in keys]
        members = tuple(each.explain(Sheet(keep=False))[0] for each in rows)
        return LevelResult(
            **self._governing(level, LEVEL_TITLES[level], min(rows, key=_rank)), members=members
        )

    def special(self, name: str) -> SpecialResult:
        cases = []
        for number, (speed, accompanied) in enumerate(CASES):
            if worst := self.worst.get((name, speed, accompanied)):
                title = f"{name} {case_words(speed, accompanied)}"
                found = self._governing(f"special:{name}:{number}", title, min(worst.values(), key=_rank))
                cases.append(SpecialCase(**found, speed=speed, accompanied=accompanied))
        return special_result(name, cases)

    def defects(self) -> list[DefectResult]:
        """Each is described on the first of its members in which it has an effect."""
        found: dict[int, DefectResult] = {}
        for member in self.members:
            results, sheets = describe_defects(member)
            for index, result in zip(member.records, results, strict=True):
                if index not in found or not found[index].effect:
                    names = ", ".join(each.name for each in self.members if index in each.records)
                    found[index] = result.model_copy(
                        update={
                            "index": index,
                            "working": f"defect:{index}",
                            "title": f"{result.title}, in {names}",
                        }
                    )
                    self.calculations[f"defect:{index}"] = sheets[result.working]
        return [found[index] for index in sorted(found)]


def rate_imported(
    bridge: Bridge, deck: Imported, loading: LoadingSet, *, confirmed: bool, progress: Progress
) -> RatingResult:
    work = _Rating(bridge, deck, loading, progress)
    progress(0.9, "Writing out the working")
    levels, engines = {level: work.level(level) for level in LEVELS}, ("fire_engine_1", "fire_engine_2")
    fire_engines = {each: work.level(each) for each in engines if each in work.worst}
    specials = {
        name: work.special(name)
        for name in dict.fromkeys(each.vehicle for each in deck.load_cases if each.vehicle)
    }
    assessed = [level for level in LEVELS if levels[level].working]
    described = BeamNotices.of(
        *work.members, twisted=work.unchecked.twisted.values(), method=deck.torsion_method
    )
    omitted = [*work.unchecked.notices(), *described.not_assessed()]
    if missing := [LEVEL_TITLES[each].lower() for each in (*LEVELS, *engines) if each not in work.worst]:
        omitted.insert(0, notices.stated("no-case", levels="; ".join(missing)))
    if partial := [name for name, each in specials.items() if len(each.cases) < len(CASES)]:
        omitted.append(notices.stated("special-cases", names=", ".join(partial)))
    omitted += notices.unseen_positions(work.members, {name: list(rows) for name, rows in work.rows.items()})
    omitted += [notices.stated("imported-sensitivity")] * any(
        "corrosion" in each.type for each in bridge.deterioration
    )
    warnings, materials, defects = (
        notices.warnings(deck, work.members, confirmed=confirmed),
        work.members[0].materials,
        work.defects(),
    )
    if any(each.multiple == 0 for level in LEVELS for each in work.worst.get(level, {}).values()):
        warnings.insert(0, statement("permanent-failure"))
    result = RatingResult(
        engine_version=VERSION,
        input_hash=bridge_hash(bridge),
        loading=loading_stamp(loading, confirmed=confirmed),
        reference=bridge.reference,
        name=bridge.name,
        rating=next((level for level in LEVELS if levels[level].verdict == "pass"), "none"),
        deciding_level=next(
            (level for level in reversed(assessed) if levels[level].verdict == "fail"), assessed[0]
        ),
        levels=levels,
        fire_engines=fire_engines,
        warnings=(*warnings, *described.warnings()),
        not_assessed=(*omitted, notices.stated("imported-scope")),
        assumptions=tuple(notices.assumptions(deck, work.members)),
        readings=(*notices.readings(work.members), *described.readings()),
        technical_approval=(*materials.technical_approval, *described.technical_approval()),
        materials=tuple(materials.results.values()),
        defects=tuple(defects),
        sensitivity=(),
        calculations=work.calculations,
        special_vehicles=specials,
    )
    return with_prestress(result, bridge, {e.prestress: e.name for e in work.members if e.prestress})
