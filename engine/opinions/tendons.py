"""What a section alone does not say about its prestress, and what the codes make of it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from engine.bridge import Bridge
from engine.bridge.sections import Face
from engine.cs455.prestress.geometry import breadth_at_ducts, web_count
from engine.cs455.section import Layer, Section
from engine.errors import InputError
from engine.members.member import Member
from engine.members.sections import SectionBuilder
from engine.record import SILENT, Sheet, Term, greatest


@dataclass(frozen=True)
class Detail:
    #: By tendon: the span, and its length between anchorages, in mm.
    runs: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    #: The web that is left, given the shares to take of ungrouted and grouted ducts. None if their size is unknown.
    web: Callable[[float, float], float] | None = lambda ungrouted, grouted: math.inf
    #: The tendons' force across the member as CS 455 has it, positive where it resists the shear.
    lift: float = 0.0
    composite: bool = False
    infill: bool = False
    #: How many webs share the breadth.
    webs: int = 1

    def run(self, layer: Layer) -> tuple[float, float] | None:
        return self.runs.get(layer.name) or self.runs.get(layer.name.removesuffix(", ungrouted"))

    def narrowed(self, sheet: Sheet, clause: str, b_w: Term, ungrouted: float, grouted: float) -> Term:
        if self.web is None:
            raise InputError(f"{clause} takes the ducts from the web, and the tendons' duct_mm is not given")
        if (left := float(self.web(ungrouted, grouted))) >= b_w.value:
            return b_w
        if left <= 0:
            raise InputError(f"{clause} leaves no web beside the ducts")
        note = f"Less {grouted:.2g} of each grouted duct and {ungrouted:.2g} of any other."
        return sheet.given(clause, "Breadth of the web at the ducts", "b_n", left, "mm", note)

    def lifted(self, sheet: Sheet, resistance: Term, *, helps: bool = True) -> Term:
        """Without `helps`, only a force that adds to the shear counts."""
        if not self.lift or (self.lift > 0 and not helps):
            return resistance
        force = sheet.given("CS 455 8.24", "Prestress across the member", "V_p", self.lift, "N")
        return sheet.step("CS 455 8.24", "Resistance with it", "V_Rp", greatest(resistance + force, 0), "N")


def _described(builder: SectionBuilder) -> Detail:
    return Detail(
        composite=builder.given.in_situ is not None,
        infill=builder.given.infill is not None,
        webs=web_count(builder.given, builder.stages),
    )


def of_section(bridge: Bridge, builder: SectionBuilder, lift: float) -> Detail:
    cables, listed = builder.cables(), bridge.second_opinions.unbonded_tendons
    levels = [(each.depth, each.depth) for each in cables]
    unknown = any(
        e.system == "post_tensioned" and e.bond != "external" and not e.duct_mm for e in builder.given.tendons
    )
    return replace(
        _described(builder),
        runs={each.tendons: (1e3 * each.span_m, 1e3 * each.length_m) for each in listed},
        web=None if unknown else lambda *shares: breadth_at_ducts(builder.stages, cables, levels, *shares),
        lift=lift,
    )


def on_deck(member: Member, x: float, face: Face, lift: float) -> Detail:
    builder, prestress = member.builder(x), member.prestress
    if not (prestress and builder.given.tendons):
        return _described(builder)
    span = member.span_at(x)
    here = (run for run in prestress.runs if run.start <= x <= run.end)
    return replace(
        _described(builder),
        runs={
            run.given.tendons: (1e3 * (span.end - span.start), 1e3 * (run.end - run.start)) for run in here
        },
        web=lambda ungrouted, grouted: (
            prestress.sections.state_at(SILENT, x, face, ducts=(ungrouted, grouted)).web
        ),
        lift=lift,
    )


def with_unbonded(section: Section, stress: Callable[[Layer], float]) -> Section:
    """Each unbonded tendon takes the code's own stress at failure, in place of that of CS 455."""
    layers = (
        each if each.bonded or not each.area else replace(each, stress_limit=stress(each))
        for each in section.layers
    )
    return replace(section, layers=tuple(layers))
