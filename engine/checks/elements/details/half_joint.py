"""Rate the nibs of a half joint, each by the best strut-and-tie model in each state of deterioration."""

import math
from collections.abc import Iterator
from dataclasses import replace

from engine.bridge.elements.half_joint import HalfJoint, Nib
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.details.nib_layouts import NibState
from engine.checks.elements.details.nib_search import Found, NibSearch
from engine.checks.elements.details.statements import detail_statement, warn_of_deck_defects
from engine.checks.elements.details.strut_and_tie import StrutAndTieChecker
from engine.checks.elements.details.truss_limits import scope
from engine.checks.elements.details.truss_model import refuse
from engine.checks.elements.point_loads import load_faults
from engine.checks.elements.substructure import common, steel
from engine.checks.elements.substructure.common import mark
from engine.checks.finding import Finding, worst_of_each
from engine.errors import InputError
from engine.loading.cases import LoadCase
from engine.loading.combinations import Unchecked
from engine.members.materials import Materials
from engine.results.pictures import Figure, Mark

#: A search takes most of a second, and nibs are often alike. Studies and the editor also ask for the same ones again.
_KEPT: dict[str, NibSearch] = {}
_MOST_KEPT = 64


def _best(state: NibState, materials: Materials) -> Found:
    joint = state.joint.model_dump(
        include={
            "thickness_mm",
            "depth_mm",
            "cover_mm",
            "horizontal_ratio",
            "bearing_mm",
            "bearing_breadth_mm",
            "links",
        }
    )
    steels = [
        materials.steels[each] for each in (state.joint.links.steel, *(e.steel for e in state.nib.bars()))
    ]
    key = repr((joint, state.nib, state.damage, state.upper and bool(state.damage.removed), steels))
    if (search := _KEPT.get(key)) is None:
        if len(_KEPT) >= _MOST_KEPT:
            _KEPT.clear()
        search = _KEPT[key] = NibSearch(state, materials)
    if not search.best:
        raise InputError(
            f"no model suits it, so draw one as a strut_and_tie element: {state.obstacle() or search.fault}"
        )
    model = search.best.model
    forces = (model.forces[0].model_copy(update={"loads": state.joint.loads}),)
    own = {"name": state.joint.name, "concrete": state.joint.concrete, "forces": forces}
    return search.best._replace(model=model.model_copy(update=own))


def _nib_marks(state: NibState) -> Iterator[Mark]:
    nib, cover, top = state.nib, state.joint.cover_mm, state.main_level
    length = max(1.2 * state.joint.depth_mm, nib.horizontal.length_mm + cover if nib.horizontal else 0)
    yield mark("area", "concrete", *state.outline(length))
    yield mark("line", "steel", (cover, top), (length, top))
    if bars := nib.horizontal:
        y = nib.depth_mm - bars.depth_mm
        yield mark("line", "steel", (cover - nib.length_mm, y), (bars.length_mm, y))
    if nib.hangers:
        yield mark("line", "steel", *((nib.hangers.distance_mm, y) for y in (cover, state.top - cover)))
    if nib.diagonal:
        points = state.diagonal(0, 0, 0).points
        yield mark("line", "steel", points["H"], points["G"])
    yield mark(
        "text", "steel", (0.75 * length, 0.2 * top), label=f"{'Upper' if state.upper else 'Lower'} nib"
    )


def joint_figure(states: list[NibState]) -> Figure:
    """The bearing's centre is at x = 0."""
    joint, marks = states[0].joint, []
    gap = max(joint.depth_mm - sum(each.nib.depth_mm for each in states), 10) if len(states) > 1 else 20
    for state in states:
        for each in _nib_marks(state):
            points = (
                (x + state.nib.load_distance_mm, y - state.nib.depth_mm - gap / 2) for x, y in each.points
            )
            way = -1 if state.upper else 1
            marks.append(
                mark(each.kind, each.role, *((way * x, way * y) for x, y in points), label=each.label)
            )
    corners = ((x * joint.bearing_mm / 2, y * gap / 2) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    marks.append(mark("area", "permanent", *corners))
    return Figure(title="The joint, with its bearing and the bars that count", marks=tuple(marks))


def _bars(nib: Nib) -> str:
    return "; ".join(f"“{e.name}”, {e.count:g} × {e.diameter_mm:g} mm, {e.steel}" for e in nib.bars())


class HalfJointChecker(Checker):
    title = "Half joint"

    def __init__(self, context: Context, given: HalfJoint) -> None:
        super().__init__(context)
        refuse(load_faults(given.loads, ("loads",), ("n_kn",)))
        self.given, self.nibs, self.unchecked = given, list[tuple[str, StrutAndTieChecker]](), ""
        bearing = f"{given.bearing_mm:g} × {given.bearing_breadth_mm:g} mm"
        self.facts += [
            ("Section", f"{given.thickness_mm:g} mm broad and {given.depth_mm:g} mm deep, {given.concrete}"),
            (
                "Bearing",
                f"{bearing}, with a horizontal force of {given.horizontal_ratio:g} of the vertical load",
            ),
            common.load_sources(given.loads),
        ]
        sound = [self._add(key, nib) for key, nib in given.nibs().items()]
        self.figures.insert(0, joint_figure(sound))
        notices = self.notices
        notices.not_assessed.append(detail_statement("half-joint", name=given.name))
        notices.assumptions.append(detail_statement("nibs"))
        notices.readings.append(detail_statement("truss-limits"))
        notices.warnings += warn_of_deck_defects(context.bridge, given.name)
        if given.deterioration:
            notices.readings.append(detail_statement("nib-damage"))

    def _add(self, key: str, nib: Nib) -> NibState:
        """Each state of one nib. Gives the sound one."""
        given, sizes = self.given, (self.given.thickness_mm, nib.depth_mm)
        damages = steel.damages(self.context, self.notices, sizes, given.concrete, (*nib.bars(), given.links))
        states = [NibState(given, nib, each, key == "upper") for each in damages]
        size = f"{nib.depth_mm:g} mm deep, {nib.length_mm:g} mm long, loaded {nib.load_distance_mm:g} mm from the face"
        self.facts.append((f"{key.capitalize()} nib", f"{size}. Bars: {_bars(nib)}"))
        scope(given, self.context.materials, states[0].main_level - states[0].lowest)
        for state in states:
            place = f"{key} nib" + ("" if state is states[0] else " where it has deteriorated")
            try:
                self._add_state(state, place)
            except InputError as error:
                if state is states[0]:
                    raise InputError(error.problems[0].message, (key,)) from None
                self.unchecked = f"of the {place}: {error.problems[0].message}"
        return states[0]

    def _add_state(self, state: NibState, place: str) -> None:
        found, name = _best(state, self.context.materials), self.given.name
        checker = StrutAndTieChecker(self.context, found.model, state.damage.concrete, inverted=state.upper)
        self.nibs.append((place, checker))
        self.facts.append(
            (
                f"Model of the {place}",
                f"{found.title.capitalize()}. It carries {math.floor(found.carried)} kN",
            )
        )
        self.figures.append(checker.figures[0].model_copy(update={"title": f"The model of the {place}"}))
        if len(state.nib.bars()) == 4 and not checker.model.sharing():
            words = {"name": f"{name}, {place}", "bars": found.title}
            self.notices.assumptions.append(detail_statement("nib-single", **words))
        if cut := checker.cut_short():
            self.notices.warnings.append(detail_statement("tie-room", name=f"{name}, {place}", ends=cut))

    def findings(self, loading: LoadCase) -> list[Finding]:
        if self.unchecked:
            raise Unchecked(self.unchecked)
        return worst_of_each(
            replace(each, words=replace(each.words, part=f"{place}, {each.words.part}"))
            for place, checker in self.nibs
            for each in checker.findings(loading)
        )
