"""A reinforced crosshead, checked along its length as any member is."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.bridge.deck import section_names
from engine.bridge.elements.crosshead import Crosshead
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.point_loads import load_faults
from engine.checks.elements.substructure import common
from engine.checks.elements.substructure.common import mark
from engine.checks.elements.substructure.crosshead_frame import frame_of
from engine.checks.elements.substructure.crosshead_member import crosshead_member, half_width
from engine.checks.elements.substructure.statements import stated
from engine.checks.finding import Finding
from engine.checks.member import MemberChecks
from engine.checks.notices import BeamNotices
from engine.checks.table import ModeCheck
from engine.checks.tabulated import Solved
from engine.errors import InputError
from engine.loading.cases import LoadCase
from engine.loading.combinations import Loads
from engine.mechanics.limits import M, N, V
from engine.members.notices import corroded_links_near_supports
from engine.place import MemberKind, Place
from engine.results.pictures import Figure, Mark

_HEADINGS = ("N, kN", "V in the web, kN", "M, kNm", "T, kNm")


class CrossheadChecker(Checker):
    title = "Crosshead"

    def __init__(self, context: Context, given: Crosshead) -> None:
        super().__init__(context)
        if faults := [
            fault
            for index, each in enumerate(given.bearings)
            for fault in load_faults(each, ("bearings", index), ("n_kn",), "a crosshead's bearing")
        ]:
            raise InputError(faults)
        self.given, self.member = given, crosshead_member(context, given, dict(enumerate(context.records)))
        sections = [context.bridge.sections[name] for name in section_names(given.stretches())]
        context.damaged += [(each, context.materials.concretes[each.concrete]) for each in sections]
        self.frame = frame_of(context, given.name)
        self._stations = list(self._checks())
        self.figures.append(self._elevation())
        self._describe()

    def _checks(self) -> Iterator[tuple[float, list[ModeCheck]]]:
        """Load that bears within a column's width goes straight into it, so shear is checked from its faces."""
        member = self.member
        checks = MemberChecks(member, axial=len(self.frame.columns) > 1)
        faces = [e.x + way * e.given.bearing_edge_mm / 1e3 for e in member.supports() for way in (1, -1)]
        stations = checks.stations([*self.frame.breaks, *faces])
        for x, own in zip(stations.x.tolist(), checks.each_station(stations), strict=True):
            clear = all(each.distance(x) > 0 for each in member.supports())
            yield x, [self._with_tension(e) for e in own if clear or e.effect == "moment"]

    def _with_tension(self, check: ModeCheck) -> ModeCheck:
        """Tension adds its moment about the compression face. Compression is ignored (5.2.1)."""
        if check.effect != "moment" or len(self.frame.columns) == 1:
            return check
        profile, limits = self.member.builder(check.x).profile, check.limits.copy()
        arm = profile.centroid if check.mode.face == "sagging" else profile.depth - profile.centroid
        limits[:, 0, N] = -arm / 1e3
        return replace(check, limits=np.concatenate([check.limits, limits]))

    def _describe(self) -> None:
        given, notices, context = self.given, self.notices, self.context
        regions = (
            f"{' to '.join(dict.fromkeys(e.section_names()))} from {e.from_m:g} to {e.to_m:g} m"
            for e in given.stretches()
        )
        columns = ", ".join(f"{each.name} at {x:g} m" for x, each in self.frame.columns.items())
        self.facts += [
            ("Sections", "; ".join(regions)),
            ("Columns", f"{columns}; tops {given.column_tops}, feet {given.column_feet}"),
            *((f"Bearing at {each.at_m:g} m", common.load_sources(each)[1]) for each in given.bearings),
        ]
        notices.not_assessed.append(stated("crosshead-plane", given.name))
        names = {bars.name for each in self.member.builders.values() for bars in each.given.bars}
        if loose := sorted(names - {each.bars for each in given.detailing}):
            notices.not_assessed.append(stated("crosshead-anchorage", given.name, bars=", ".join(loose)))
        notices.assumptions.append(stated("crosshead-frame"))
        reactions = [each for bearing in given.bearings for each in bearing.reactions]
        decks = {context.bridge.deck_of(each) for each in reactions} or {context.bridge.deck_name}
        if len(decks) > 1 or not context.grillage(*decks) or any(each.effects for each in given.bearings):
            notices.assumptions.append(stated("crosshead-apart", given.name))
        for name, support in sorted({(context.bridge.deck_of(e), e.support) for e in reactions if e.support}):
            own = [e for e in reactions if (context.bridge.deck_of(e), e.support) == (name, support)]
            taken = set.intersection(
                *(
                    {number for each in own if each.side in (None, side) for number in each.members}
                    for side in {each.side for each in own if each.side} or [None]
                )
            )
            if (deck := context.grillage(name)) and (left := sorted(set(deck.bearings_at(support)) - taken)):
                words = {"support": str(support), "members": ", ".join(map(str, left))}
                notices.warnings.append(stated("crosshead-bearings", given.name, **words))
        notices.warnings += corroded_links_near_supports(self.member)
        self.notices += BeamNotices.of(self.member).all()

    def _elevation(self) -> Figure:
        given, length = self.given, 1e3 * self.given.length_m

        def soffit(x: float) -> float:
            return -self.member.builder(min(max(x, 1e-6), given.length_m - 1e-6)).profile.depth

        marks: list[Mark] = []
        for x, column in self.frame.columns.items():
            left, right = (1e3 * (x + way * half_width(column)) for way in (-1, 1))
            top, foot = soffit(x), soffit(x) - 1e3 * column.height_m
            marks.append(
                mark("area", "concrete", (left, top / 2), (right, top / 2), (right, foot), (left, foot))
            )
            marks.append(mark("text", "steel", (1e3 * x, foot - 0.05 * length), label=column.name))
        under = ((1e3 * x, soffit(x)) for x, _ in self._stations)
        marks.append(mark("area", "concrete", (0, 0), *under, (length, 0)))
        for each in given.bearings:
            marks.append(mark("arrow", "demand", (1e3 * each.at_m, 0.08 * length), (1e3 * each.at_m, 0)))
        marks.append(
            mark("dimension", "guide", (0, 0.12 * length), (length, 0.12 * length), label=f"{length:g}")
        )
        return Figure(title="Elevation, with its bearings", marks=tuple(marks))

    def _envelopes(self, loads: list[Loads]) -> Iterator[Figure]:
        x = [each for each, _ in self._stations]
        for index, name, axis in (
            (M, "moment", "Moment, kNm, sagging positive"),
            (V, "shear", "Shear in the web, kN"),
        ):
            way = np.eye(4)[index]
            most, least = ([each.extreme(sign * way) for each in loads] for sign in (1, -1))
            lines = (
                (
                    "permanent",
                    "Permanent load",
                    [
                        max(a.permanent[index], b.permanent[index], key=abs)
                        for a, b in zip(most, least, strict=True)
                    ],
                ),
                ("demand", "With the traffic", [each.at(1)[index] for each in most]),
                ("demand", "", [each.at(1)[index] for each in least]),
            )
            marks = (
                mark("line", role, *zip(x, np.round(y, 1), strict=True), label=label)
                for role, label, y in lines
            )
            yield Figure(
                title=f"Factored {name} along the crosshead", marks=tuple(marks), axes=("Position, m", axis)
            )

    def findings(self, loading: LoadCase) -> list[Finding]:
        tapers = self.member.taper(np.array([x for x, _ in self._stations])).tolist()
        loads = [
            self.frame.in_crosshead(x, loading, k) for (x, _), k in zip(self._stations, tapers, strict=True)
        ]
        lowest: dict[str, tuple[float, float, Solved, int]] = {}
        for (x, checks), own in zip(self._stations, loads, strict=True):
            solved = Solved(checks, own)
            for index, factor in enumerate(solved.factors.tolist()):
                effect = solved.pairs[index][0].effect
                if effect not in lowest or factor < lowest[effect][0] - 1e-9:
                    lowest[effect] = factor, x, solved, index

        def finding(x: float, solved: Solved, index: int, *, drawn: bool) -> Finding:
            found = solved.finding(index, Place(self.given.name, MemberKind.ELEMENT, x), _HEADINGS)
            return replace(
                found,
                words=replace(found.words, part=f"at {x:.2f} m"),
                working=lambda case: replace(
                    found.working(case), figures=[*self._envelopes(loads)] if drawn else ()
                ),
            )

        ordered = sorted(lowest.values(), key=lambda each: each[0])
        return [finding(*each[1:], drawn=each is ordered[0]) for each in ordered]
