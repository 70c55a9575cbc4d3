"""Every way in which a line beam's section can fail, as conditions on the traffic's moment and shear."""

import itertools
from dataclasses import dataclass

import numpy as np

from engine.bridge.deck import EndSupport
from engine.bridge.sections import Face
from engine.cs455 import shear
from engine.cs455.moment import moment_clause, moment_resistances
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import Condition
from engine.rating.line_adjustment import Adjustment
from engine.rating.line_deck import LineDeck, Support
from engine.rating.line_shear import LineShear
from engine.rating.permanent import Permanent
from engine.rating.providers import WAYS
from engine.rating.replaced import line_bending_replaced
from engine.rating.sections import FACES
from engine.rating.stations import BESIDE, Stations, first_stations
from engine.rating.ways import UNLIMITED, LoadPath, Mode, Resistances, Way
from engine.record import SILENT, Term

__all__ = ["EFFECTS", "INDEX", "MODES", "UNLIMITED", "Limits", "LineLimits", "Mode"]

#: A `shear` mode needs its face to be in tension. `unlinked` is shear once 5.9.1 has ruled out the links.
MODES = (
    Mode("moment", "sagging", 1),
    Mode("moment", "hogging", -1),
    *(Mode("shear", face, sign) for face in FACES for sign in (1, -1)),
    *(Mode("unlinked", face, sign) for face in FACES for sign in (1, -1)),
    *(Mode("overturning", "hogging", sign, tied=False) for sign in (1, -1)),
    *(mode for way in WAYS for mode in way.modes),
)
EFFECTS = tuple(dict.fromkeys(mode.effect for mode in MODES))
INDEX = {mode: index for index, mode in enumerate(MODES)}
_ADDITIVE = np.flatnonzero([mode.kind == "shear" for mode in MODES])
_SENSES = np.array([(m.face_sign, m.sign, m.kind == "moment") for m in MODES]).T[:, :, None]


@dataclass(frozen=True)
class Limits:
    """Arrays are by mode and station, in kN and m."""

    first: Condition
    second: Condition
    resistance: Floats
    #: The greatest permanent effect, by sign, effect and station.
    permanent: Floats


class LineLimits:
    def __init__(
        self,
        deck: LineDeck,
        permanent: Permanent,
        adjustment: Adjustment | None = None,
        *,
        alone: bool = False,
    ) -> None:
        """`alone` says that the effects are this beam's own, not a grillage's or another program's."""
        self.adjustment = adjustment
        self.deck, self.permanent, self.shear = deck, permanent, LineShear(deck)
        self._resistances = deck.resistances
        self._longitudinal: dict[shear.ShearBasis, tuple[float, float, float]] = {}
        self.ways = [way(self) for way in WAYS if way.applies(deck)]
        # Every load sags a simple span, so the rules for shear with the top in tension never apply to it.
        simple = alone and len(deck.members) == 1 and not (self.ways or adjustment or deck.prestress)
        self._shear_faces = ("sagging",) if simple else FACES

    def way(self, mode: Mode) -> Way | None:
        """None for bending, additive shear and overturning."""
        return next((each for each in self.ways if mode in each.modes), None)

    def stations(self) -> Stations:
        further = [x for way in self.ways for x in way.edges()]
        return first_stations(self.shear, [*(self.adjustment.edges() if self.adjustment else ()), *further])

    def standing(self, x: Floats | float) -> Floats:
        """The greatest permanent effects, by sign, effect and position."""
        at = np.atleast_1d(x)
        return self.permanent.worst(at) + (self.adjustment.added(at) if self.adjustment else 0)

    def overturning_supports(self) -> list[Support]:
        """On one span, a support that lifts lets the other's cantilever overturn the deck."""
        ends = self.deck.ends
        return [
            each
            for each, other in zip(ends, ends[::-1], strict=True)
            if len(self.deck.given.spans_m) == 1
            and other.cantilevered
            and isinstance(each.given, EndSupport)
            and not each.given.held_down
        ]

    def moment_resistance(self, x: float, face: Face) -> float:
        """In kNm, before the condition factor."""
        return float(self._capacities(np.array([x]), face)[0, 0])

    def moment_clause(self, x: float, face: Face) -> str:
        return moment_clause(self.deck.section(x, face), self.deck.given.moment_method)

    def counterweight(self, support: Support) -> float:
        beyond = (0, support.x) if support.inward > 0 else (support.x, self.deck.length)
        return self.permanent.relieving_weight(*beyond) if support.cantilevered else 0

    def longitudinal(self, basis: shear.ShearBasis) -> tuple[float, float, float]:
        """The force of Equation 5.9.1 as `per_moment × M + per_shear × V − credit`, in kN and m."""
        if basis not in self._longitudinal:
            z = Term("z", max(float(shear.flexural_lever_arm(SILENT, basis.section)), 1e-3))
            trials = Term("M", np.array([0, 1e6, 0])), Term("V", np.array([0, 0, 1e3]))
            nil, with_moment, with_shear = shear.longitudinal_demand(SILENT, basis, z, *trials).value / 1e3
            self._longitudinal[basis] = with_moment - nil, with_shear - nil, -nil
        return self._longitudinal[basis]

    def _capacities(self, x: Floats, face: Face) -> Floats:
        """The moment resistance and the force that the tension steel can carry, at each position."""
        sections = self.deck.sections(x, face)
        new = [each for each in dict.fromkeys(sections) if each not in self._resistances]
        for section, moment in zip(new, moment_resistances(new, self.deck.given.moment_method), strict=True):
            self._resistances[section] = (
                moment / 1e6,
                0 if section.prestressed else float(shear.longitudinal_capacity(SILENT, section)) / 1e3,
            )
        return np.array([self._resistances[each] for each in sections]).T

    def _least_shear(
        self, x: Floats, face: Face, basis: shear.ShearBasis, supports: tuple[Support | None, ...]
    ) -> Floats:
        if None in supports and basis not in self.deck.far_resistances:
            self.deck.far_resistances[basis] = self.shear.resistance(SILENT, x, face, basis, None).value
        found = [
            (
                self.shear.resistance(SILENT, x, face, basis, each).value
                if each
                else self.deck.far_resistances[basis]
            )
            / 1e3
            for each in supports
        ]
        return found[0] if len(found) == 1 else np.minimum.reduce(np.broadcast_arrays(*found))

    def _fill_shear(self, x: Floats, rows: slice, face: Face, resistance: Floats, tie: Floats) -> None:
        known: dict[object, Floats] = {}
        for sign, rule in self.shear.rules(float(x[0]), face).items():
            if rule.supports not in known:
                known[rule.supports] = self._least_shear(x, face, rule.basis, rule.supports)
            resistance[INDEX[Mode("shear", face, sign)], rows] = known[rule.supports]
            if rule.conditional:
                mode = INDEX[Mode("unlinked", face, sign)]
                resistance[mode, rows] = self._least_shear(x, face, rule.basis.without_links(), rule.supports)
                tie[:, mode, rows] = np.array(self.longitudinal(rule.basis))[:, None]

    def at(self, stations: Stations, path: LoadPath | None = None) -> Limits:
        table = Resistances(INDEX, len(stations), path)
        resistance, tie = table.resistance, table.tie
        tie[:, _ADDITIVE] = np.array([1, 0, 0])[:, None, None]
        _, first, piece = np.unique(stations.piece, return_index=True, return_inverse=True)
        pieces = [slice(*each) for each in itertools.pairwise([*first.tolist(), len(stations)])]
        # Only bond and prestress make a section vary along a piece.
        probes, spread = (
            (stations.x, slice(None))
            if self.deck.anchorages.detailed or self.deck.prestress
            else (stations.x[first], piece)
        )
        for index, face in enumerate(FACES):
            resistance[index], force = self._capacities(probes, face)[:, spread]
            for rows in pieces if face in self._shear_faces else ():
                self._fill_shear(stations.x[rows], rows, face, resistance, tie)
            for sign in (1, -1):
                mode = INDEX[Mode("unlinked", face, sign)]
                tie[2, mode] += force * (resistance[mode] < UNLIMITED)
        for way in self.ways:
            way.fill(stations, table)
        resistance *= self.deck.given.condition_factor
        if line_bending_replaced(self.deck.bridge):
            resistance[:2] = UNLIMITED
        tie[2] *= self.deck.given.condition_factor
        for support in self.overturning_supports():
            beside = np.abs(stations.x - support.x - support.inward * BESIDE) < BESIDE / 2
            resistance[INDEX[Mode("overturning", "hogging", -support.inward)], beside] = self.counterweight(
                support
            )
        limits = self._conditions(resistance, tie, self.standing(stations.x))
        for mode, demand in table.demands.items():
            limits.first.reserve[mode] = resistance[mode] - demand
        if not self.adjustment:
            return limits
        # Only bending is relieved: the shear rules keep the greater moment.
        relief = self.adjustment.relief(stations.x)
        limits.first.reserve[INDEX[Mode("moment", "hogging", -1)]] += relief
        limits.permanent[1, 0] -= relief
        return limits

    @staticmethod
    def _conditions(resistance: Floats, tie: Floats, permanent: Floats) -> Limits:
        ones = np.ones(resistance.shape[1])
        face, sign, bending = _SENSES * ones
        moment, force = np.where(face > 0, *permanent[:, 0]), np.where(sign > 0, *permanent[:, 1])
        # Rounding must not turn a section with no load and no resistance into a failure.
        reserve = resistance - np.where(bending, moment, force) + 1e-7
        first = Condition(bending * sign, (1 - bending) * sign, reserve)
        second = Condition(tie[0] * face, tie[1] * sign, tie[2] - tie[0] * moment - tie[1] * force)
        return Limits(first, second, resistance, permanent)
