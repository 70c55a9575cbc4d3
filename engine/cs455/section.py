"""A section as the clauses see it: the compression face on top, and what is left after deterioration."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.cs455.materials import Concrete, Steel
from engine.mechanics.profile import Profile
from engine.record import Sheet, Term, total


@dataclass(frozen=True)
class Layer:
    """Bars or tendons at one depth. `tag` is the subscript that its symbols carry in the working."""

    name: str
    tag: str
    area: float
    depth: float
    steel: Steel
    gamma: float
    #: On the tension side of the section, so that the formulae take it to yield.
    in_tension: bool
    restrained: bool = False
    #: The most that bond can develop (5.1 (5)).
    stress_limit: float = math.inf
    prestress: float = 0.0
    pre_tensioned: bool = False
    #: An unbonded tendon stays at its `stress_limit`, whatever the strain beside it.
    bonded: bool = True

    @property
    def bond_limited(self) -> bool:
        return self.area > 0 and self.stress_limit < self.steel.strength / self.gamma * (1 - 1e-9)

    def area_term(self) -> Term:
        return Term(f"A_s{self.tag}", self.area)

    def design_stress(self) -> Term:
        return Term(f"f_y{self.tag}", self.steel.strength) / Term(f"gamma_ms{self.tag}", self.gamma)

    def yield_force(self) -> Term:
        return self.design_stress() * self.area_term()

    def developed_force(self) -> Term:
        if self.bond_limited:
            return Term(f"f_b{self.tag}", self.stress_limit) * self.area_term()
        return self.yield_force()


@dataclass(frozen=True)
class ShearSteel:
    """Links or bent-up bars. `area` is that of all the legs at one place along the member."""

    name: str
    tag: str
    area: float
    spacing: float
    angle: float
    strength: float
    gamma: float
    legs: float
    leg_spacing: float | None = None
    #: Why it cannot be relied on, whatever its amount.
    unanchored: str = ""


@dataclass(frozen=True, eq=False)
class Section:
    profile: Profile
    concrete: Concrete
    layers: tuple[Layer, ...]
    shear_steel: tuple[ShearSteel, ...] = ()
    slab: bool = False
    #: A slab with no voids or ribs, to which Equation 6.5 applies.
    solid_slab: bool = False
    #: Along a deck, a section that is outside the scope of 8.18.1 takes strain compatibility.
    strains_only: bool = False

    @property
    def tension(self) -> list[Layer]:
        return [layer for layer in self.layers if layer.in_tension]

    @property
    def prestressed(self) -> bool:
        return any(layer.prestress for layer in self.layers)

    def cube_strength(self) -> tuple[Term, Term]:
        return Term("f_cu", self.concrete.fcu), Term("gamma_mc", self.concrete.gamma_mc)


def centroid_depth(
    sheet: Sheet, title: str, symbol: str, layers: Sequence[Layer], weights: list[Term]
) -> Term:
    """The depth to the resultant of some layers; if nothing is left of them, to the shallowest."""
    if len(layers) == 1 or not any(weight.value for weight in weights):
        return sheet.given("Geometry", title, symbol, min(layer.depth for layer in layers), "mm")
    moments = [
        weight * Term(f"d_{layer.tag}", layer.depth) for weight, layer in zip(weights, layers, strict=True)
    ]
    return sheet.step("Geometry", title, symbol, total(moments) / total(weights), "mm")


def effective_depth(sheet: Sheet, section: Section) -> Term:
    """To the centroid of the tension steel."""
    layers = section.tension
    return centroid_depth(sheet, "Effective depth", "d", layers, [layer.area_term() for layer in layers])
