"""A reinforced or prestressed column, or a reinforced wall."""

import functools
from collections.abc import Iterator

import numpy as np

from engine.bridge.elements.column import Wall, WallBars
from engine.bridge.imported import Imported
from engine.checks.check import Words
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.substructure import common, steel
from engine.checks.elements.substructure.column_bending import COMPONENTS, Bending
from engine.checks.elements.substructure.column_figures import interaction_figures, section_figure
from engine.checks.elements.substructure.column_section import ColumnSection
from engine.checks.elements.substructure.column_shear import ColumnShear
from engine.checks.elements.substructure.crosshead_frame import upright_loads
from engine.checks.elements.substructure.earth import Earth
from engine.checks.elements.substructure.interaction import Interaction
from engine.checks.elements.substructure.plan import Plan, Upright
from engine.checks.elements.substructure.slenderness import Slenderness
from engine.checks.elements.substructure.statements import stated
from engine.checks.finding import Finding
from engine.loading.cases import LoadCase
from engine.loading.combinations import MX, MY, VX, VY, Action, Loads, N
from engine.members.statements import statement
from engine.record import Calculation

#: For shear along one axis, and along both.
_SHEAR_CLAUSES = {"column": ("7.10", "Eq 7.11"), "wall": ("7.16", "7.17")}


class _State:
    """The section in one state of deterioration."""

    def __init__(self, section: ColumnSection) -> None:
        given = section.plan.given
        self.section, self.slenderness, self.shear = section, Slenderness(section), ColumnShear(section)
        formula, inclined = given.moment_method == "formula", given.biaxial_method == "inclined_axis"
        self.interaction = Interaction(section, formula=formula, inclined=inclined)

    def working(self, *, slenderness: bool = True) -> list[Calculation]:
        found = [self.section.sheet.calculation("The section")]
        return found + [self.slenderness.sheet.calculation("Slenderness and eccentricities")] * slenderness


def at_foot(context: Context, plan: Plan, loads: Loads) -> Loads:
    given, lever = plan.given, np.eye(5)
    lever[MX, VY] = lever[MY, VX] = given.height_m
    volume = plan.area / 1e6 * given.height_m * np.eye(5)[N]
    size = f"{plan.area / 1e6:.5g} m² × {given.height_m:g} m"

    def with_lever(action: Action) -> str:
        return f", with V × {given.height_m:g} m added to M" if action.effects[[VX, VY]].any() else ""

    return loads.mapped(lever, with_lever) + common.weight_of(
        context, given.concrete, given.name, size, volume
    )


class ColumnChecker(Checker):
    def __init__(self, context: Context, given: Upright) -> None:
        super().__init__(context)
        self.given, self.plan, self.tendons = given, Plan(given), getattr(given, "tendons", ())
        if self.tendons:
            common.refuse_lightweight(context.materials.concretes[given.concrete], "prestressed")
        named = (*given.bars, given.links, getattr(given, "horizontal", None))
        damages = steel.damages(context, self.notices, self.plan.sizes, given.concrete, named, self.tendons)
        self.states = [_State(ColumnSection(self.plan, context.materials, each)) for each in damages]
        short = all(each.slenderness.short for each in self.states)
        self.title = f"{'Short' if short else 'Slender'} {'prestressed ' * bool(self.tendons)}{given.type}"
        self.figures.append(section_figure(self.states[0].section, "Section, with x across the page"))
        self.figures += [
            section_figure(each.section, "Where it has deteriorated") for each in self.states[1:]
        ]
        self.facts += self._facts()
        self._notices(short=short)
        self.earth: Earth | None = None
        if isinstance(given, Wall) and given.retains:
            self.earth = Earth(context, given.retains, given.length_m, given.height_m)
            self.earth.describe(self, given.thickness_mm)
            if given.buckling_x.case in (1, 2, 3):
                self.notices.warnings.append(stated("earth-propped", given.name))

    def _facts(self) -> Iterator[tuple[str, str]]:
        given, (x, y), slender = self.given, self.plan.sizes, self.states[0].slenderness
        shape = f"{x:g} mm in diameter" if self.plan.kind == "circle" else f"{x:g} × {y:g} mm"
        yield "Section", f"{shape}{', round-ended' * (self.plan.kind == 'round_ended')}, {given.concrete}"
        heights = (
            f"{e.value / 1e3:.2f} m along {a} (slenderness {slender.ratios[a].value:.1f})"
            for a, e in slender.heights.items()
        )
        yield "Height", f"{given.height_m:g} m clear; effective {' and '.join(heights)}"
        for bars in given.bars:
            size = f"{bars.diameter_mm:g} mm"
            many = (
                f"{size} at {bars.spacing_mm:g} mm"
                if isinstance(bars, WallBars)
                else f"{bars.count} of {size}"
            )
            yield (
                f"Bars “{bars.name}”",
                f"{many}, {bars.steel}" + (f", lapped {bars.lap_mm:g} mm" if bars.lap_mm else ""),
            )
        for each in self.tendons:
            yield (
                f"Tendons “{each.name}”",
                f"{each.count} of {each.area_mm2:g} mm² at {each.prestress_mpa:g} MPa, {each.steel}",
            )
        for title, other in (("Horizontal bars", getattr(given, "horizontal", None)), ("Links", given.links)):
            if other:
                yield (
                    f"{title} “{other.name}”",
                    f"{other.diameter_mm:g} mm at {other.spacing_mm:g} mm, {other.steel}",
                )
        heading, sources = common.load_sources(given.loads)
        yield f"{heading} at the {'top' if given.from_top() else 'section'}", sources

    def _notices(self, *, short: bool) -> None:
        given, notices, name = self.given, self.notices, self.given.name
        if unlapped := [each.name for each in given.bars if not each.lap_mm]:
            notices.not_assessed.append(stated("column-anchorage", name, bars=", ".join(unlapped)))
        if given.loads.reactions and all(
            each.type != "bearing_stress" for each in self.context.bridge.elements
        ):
            notices.not_assessed.append(stated("local-bearing", name))
        shares = {
            key: min(e.section.restraint[key] for e in self.states)
            for key in self.states[0].section.restraint
        }
        if weak := [f"{key} to {share:.0%}" for key, share in shares.items() if share < 1]:
            notices.warnings.append(stated("column-restraint", name, bars=", ".join(weak)))
        if given.equivalent_moment and not given.takes_equivalent_moment():
            notices.warnings.append(stated("column-sways", name))
        if assumed := self.states[0].slenderness.assumed:
            needed = " and ".join(f"{value:,.0f} kNm/rad along {axis}" for axis, value in assumed.items())
            notices.assumptions.append(stated("end-fixity", name, needed=needed))
        notices.not_assessed += [stated("prestressed-service", name)] * bool(self.tendons)
        assumptions = {
            "column-top": given.from_top(),
            "column-damage": given.deterioration,
            "wall-length": isinstance(given, Wall),
        }
        readings = {
            "column-tolerance": True,
            "column-slender": not short,
            "column-formula": given.moment_method == "formula",
            "column-prestress": self.tendons,
        }
        notices.assumptions += [stated(key) for key, applies in assumptions.items() if applies]
        notices.readings += [
            statement("curves"),
            *(stated(key) for key, applies in readings.items() if applies),
        ]

    def _sections(self, loading: LoadCase) -> list[tuple[str, Loads, float]]:
        """Each place that is checked, its loads, and how far it is down to the other end."""
        given, loads = self.given, self.given.loads
        if (member := loads.member) and member.at_m is None:
            deck = self.context.bridge.deck
            assert isinstance(deck, Imported)
            places = {
                x: member.model_copy(update={"at_m": x})
                for name, x, _ in deck.by_place()
                if name == member.name
            }
            return [
                (
                    f"{x:.2f} m along {member.name}",
                    self.context.loads(loads.model_copy(update={"member": at}), loading),
                    0,
                )
                for x, at in places.items()
            ]
        found = upright_loads(self.context, loads, loading)
        if not given.from_top():
            return [("", found, 0)]
        foot, top = at_foot(self.context, self.plan, found), ("at its top", found, given.height_m)
        if not self.earth:
            return [("at its foot", foot, -given.height_m), top]
        # The fill's shear does not run up to the top, so the moment there is found without it.
        retaining = ("at its foot", foot + self.earth.loads(loading), 0.0)
        return [retaining, ("at its foot, without the fill", foot, -given.height_m), top]

    def findings(self, loading: LoadCase) -> list[Finding]:
        sections, found = self._sections(loading), common.Lowest(self.states[0].section.damage)
        acting = np.any(
            [part.any(axis=0) for _, loads, _ in sections for part in loads.combinations()], axis=0
        )
        bent = {axis for axis, (moment, _) in COMPONENTS.items() if acting[moment]}
        sheared = ("x" if acting[VX] else "") + ("y" if acting[VY] else "")
        self.notices.readings += [stated("column-shear")] * bool(sheared)
        clause = _SHEAR_CLAUSES[self.given.type][len(sheared) - 1]
        # The likeliest to govern come first, so that fewer need solving.
        for state in reversed(self.states):
            damage, matrix = state.section.damage, common.recentred(state.section.damage)
            shifted = {axis for axis, (moment, _) in COMPONENTS.items() if matrix[moment, N]}
            for place, given, reach in sections:
                loads = given.mapped(matrix) if shifted else given
                for rule in reversed(state.slenderness.rules(bent | shifted)):
                    bending = Bending(state.slenderness, state.interaction, rule, reach)
                    check = Words("axial and bending", rule.title, rule.clause, place)
                    figures = functools.partial(interaction_figures, bending)
                    end = functools.partial(bending.place, place)
                    found.add(
                        check, loads, bending.usage, damage, figures=figures, before=state.working, place=end
                    )
                if sheared:
                    check = Words(
                        "shear", "Shear" + (" along both axes" if len(sheared) > 1 else ""), clause, place
                    )
                    before = functools.partial(state.working, slenderness=False)
                    found.add(
                        check, loads, functools.partial(state.shear.usage, sheared), damage, before=before
                    )
        return [self.earth.explained(each) if self.earth else each for each in found.findings()]
