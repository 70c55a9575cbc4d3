"""The tendons at a section after their losses, and what they do to it (2.9, 8.5, 8.17)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.bridge.beams import Infill
from engine.bridge.sections import Face
from engine.bridge.tendons import Tendon, VerticalTendons
from engine.cs455.curves import tendon_curve
from engine.cs455.materials import Concrete, Steel
from engine.cs455.section import Layer, Section
from engine.mechanics.stages import Stages
from engine.record import SILENT, Sheet, Term

#: Table 2.9, at the ultimate limit state.
BENEFICIAL, ADVERSE = 0.87, 1.15
#: Table 8.17.1.
ADDITIONAL_STRAIN = 0.0005
#: A layer is known for a tendon by its prestress, so that is never quite nil.
TRACE = 1e-9

Bounds = tuple[float, float]


@dataclass(frozen=True)
class Cable:
    """Like tendons at one section or, where the figures are arrays, at several."""

    given: Tendon
    steel: Steel
    area: Any
    #: From the top face.
    depth: Any
    #: After losses and transmission, with no factor.
    stress: Any
    #: In radians, positive where it resists positive shear.
    angle: Any = 0.0
    #: The most that bond can develop.
    limit: Any = math.inf
    bonded: bool = True
    additional_strain: Any = 0.0
    #: Stressed after the in-situ concrete had hardened.
    late: bool = False

    @property
    def force(self) -> Any:
        return self.area * self.stress

    @property
    def gamma(self) -> float:
        return self.steel.gamma(self.given.depth_measured)

    @property
    def name(self) -> str:
        return self.given.name + (", ungrouted" if self.given.bond == "bonded" and not self.bonded else "")


def stress_on_curve(steel: Steel, gamma: float, strain: float) -> float:
    strains, stresses = np.array(tendon_curve(steel, gamma)).T
    return float(np.interp(strain, strains, stresses))


def unbonded_stress(sheet: Sheet, cable: Cable, tag: str, prestress: float, *, helps: bool) -> float:
    gamma = Term("gamma_fL", BENEFICIAL if helps else ADVERSE)
    strain = gamma * Term(f"f_pe{tag}", prestress) / Term("E_s", cable.steel.modulus)
    strain += Term("epsilon_a", cable.additional_strain * helps)
    note = "ε_a is the additional strain of Table 8.17.1."
    strain = sheet.step("8.17 (7)", f"Strain in “{cable.name}”", f"epsilon_p{tag}", strain, note=note)
    stress = stress_on_curve(cable.steel, cable.gamma, float(strain))
    return float(sheet.given("8.17 (8)", f"Stress in “{cable.name}”", f"sigma_p{tag}", stress, "MPa"))


def block_depth(section: Section, force: float) -> float:
    """Of the stress block of 8.17 (4) that balances a force."""
    return section.profile.zone_of_area(force * section.concrete.gamma_mc / (0.6 * section.concrete.fcu))[0]


def _neutral_axis(passive: Section, cables: Sequence[Cable], depths: Sequence[float]) -> float:
    """Roughly. More force in a tendon adds to the moment resistance only if it lies deeper than this."""
    far = passive.profile.depth / 2
    forces = [
        e.area * min(e.steel.strength / e.gamma, e.stress_limit) for e in passive.layers if e.depth >= far
    ]
    for cable, depth in zip(cables, depths, strict=True):
        strength = min(cable.steel.strength / cable.gamma, cable.limit)
        forces.append(cable.area * (strength if cable.bonded and depth >= far else cable.stress))
    return min(block_depth(passive, sum(forces)), far)


def with_cables(
    passive: Section, cables: Sequence[Cable], depths: Sequence[float], bounds: Bounds, sheet: Sheet = SILENT
) -> Section:
    """`depths` are from the compression face. Prestress takes its lower bound where it helps."""
    steel = [(each.area, each.depth) for each in passive.layers]
    steel += [(each.area, depth) for each, depth in zip(cables, depths, strict=True)]
    deepest = max([depth for area, depth in steel if area > 0] or [depth for _, depth in steel])
    threshold = min(passive.profile.depth / 2, deepest)
    layers = [
        each
        if each.in_tension == (each.depth >= threshold)
        else replace(each, in_tension=not each.in_tension)
        for each in passive.layers
    ]
    certain = bounds == (1, 1) and all(each.bonded for each in cables)
    axis = 0 if certain else _neutral_axis(passive, cables, depths)
    for cable, depth in zip(cables, depths, strict=True):
        tag, helps = str(len(layers) + 1) if len(steel) > 1 else "", depth >= axis
        prestress, limit = max(cable.stress * bounds[not helps], TRACE), cable.limit
        if cable.area and sheet.keep:
            note = "" if bounds == (1, 1) else f"The {'lower' if helps else 'upper'} bound of 8.4."
            sheet.given("8.5", f"Prestress in “{cable.name}”", f"f_pe{tag}", round(prestress, 6), "MPa", note)
        if not cable.bonded:
            limit = unbonded_stress(sheet if cable.area else SILENT, cable, tag, prestress, helps=helps)
        elif helps and limit < math.inf:
            limit -= cable.stress - prestress
        layers.append(
            Layer(
                *(cable.name, tag, cable.area, depth, cable.steel, cable.gamma, depth >= threshold),
                stress_limit=limit,
                prestress=prestress,
                pre_tensioned=cable.given.system == "pre_tensioned",
                bonded=cable.bonded,
            )
        )
    return replace(passive, layers=tuple(layers))


def stress_from(cables: Sequence[Cable], stages: Stages, depth: Any) -> Any:
    """The compression from prestress alone, in the unit's concrete. In-situ concrete has only what came late."""
    return sum(
        each.force
        * (
            stages.whole.pressing(each.depth, depth)
            if each.late
            else stages.precast.pressing(each.depth, depth) * (depth >= stages.unit_top)
        )
        for each in cables
    )


@dataclass(frozen=True)
class Stressed:
    """A prestressed section with one face in tension. Its layers end with its cables, and may hold arrays."""

    section: Section
    face: Face
    cables: Sequence[Cable]
    #: As built, and what is left after delamination.
    stages: Stages
    left: Stages
    unit: Concrete
    topping: Concrete | None = None
    bounds: Bounds = (1, 1)
    #: The factored sagging moment that the precast unit carries alone.
    precast_moment: Any = 0.0
    #: The breadth that the ducts leave.
    web: Any = math.inf
    #: Equation 8.28's limit on d_t.
    joint_depth: Any = math.inf
    #: How many webs share the breadth.
    webs: int = 1
    vertical: tuple[VerticalTendons, Steel] | None = None
    infill: Infill | None = None

    def factored(self, sheet: Sheet, title: str, symbol: str, value: Any, unit: str) -> Term:
        """An effect of the prestress, which helps where it is positive."""
        helps, nominal = value >= 0, Term(f"{symbol}0", value)
        term = Term("gamma_fL", np.where(helps, BENEFICIAL, ADVERSE)) * nominal
        if self.bounds != (1, 1):
            term *= Term("k_b", np.where(helps, *self.bounds))
        note = "k_b is the bound of 8.4." if self.bounds != (1, 1) else ""
        return sheet.step("8.5, Table 2.9", title, symbol, term, unit, note=note)

    def depth_from_top(self, depth: Any) -> Any:
        """From a depth below the compression face."""
        return self.left.top + depth if self.face == "sagging" else self.left.soffit - depth
