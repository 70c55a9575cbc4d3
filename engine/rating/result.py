"""The result of a rating. It holds everything that a page or report prints, so that neither calculates.

Positions are in m from the left end of the deck. Sagging moment is positive, and so is shear beside a span's
left support. Effects include γfL and γf3. Capacity factors and adequacies are rounded down to three places.

On a grillage a place also has a position across the deck, from its near edge. Positions along it start from
the skew end, so in plan x = along + tan(skew) × across.
"""

import math
from typing import Literal

from pydantic import Field

from engine.loading.model import LEVEL_TITLES
from engine.record import Calculation, Frozen, Notice
from engine.results.parts import DefectResult, MaterialResult, Reaction
from engine.results.pictures import Diagram, Figure, InfluenceLine, InfluenceSurface, Plan
from engine.results.plastic import PlasticResult
from engine.results.prestress import PrestressResult
from engine.results.traffic import NO_TRAFFIC, Traffic

#: A loading that is `not_assessed` has a factor of nil, so that it is never taken to be carried.
Verdict = Literal["pass", "fail", "not_assessed"]

#: Results of engine 0.1.0 have no `may_overstate`. These are the keys of its notices that would have had it.
_DOUBTS_OF_0_1_0 = frozenset(
    (
        *("model-2", "uplift", "vehicle-uplift", "lateral-stability", "no-surfacing"),
        *("interface-shear", "beam-torsion", "prestress-bounds", "prestress-imported-secondary"),
        *("voided-deck", "infill", "infill-twisting", "lane-load-level", "unloaded-width", "coarse-mesh"),
        *("special-cases", "torsion", "column", "tension", "positions"),
        *("element-model-2", "element-alternatives", "bearing-lifts", "tie-bending", "plain-unrestrained"),
        *("no-outside-result", "outside-defects", "outside-ductility", "moment-transfer", "deck-defects"),
        *("prestress-end-blocks", "cores.scatter", "cores.shape"),
    )
)


class Outcome(Frozen):
    """One check at its worst place. Resistance and effects are in `unit`, positive in the sense checked."""

    capacity_factor: float
    verdict: Verdict
    #: `moment`, `shear`, …
    effect: str
    #: Such as "Sagging moment" or "Shear within 3d of a support".
    check: str
    clause: str
    member: str
    section: str
    position_m: float
    #: Such as "Span 1, 3.65 m from the left end".
    place: str
    unit: str
    resistance: float
    permanent_effect: float
    traffic_effect: float
    #: Resistance over the sum of the permanent and traffic effects.
    adequacy: float
    #: Of kind `none`, with no vehicles, where the effects were not found by placing traffic.
    traffic: Traffic = NO_TRAFFIC
    #: The effect of traffic that the factor does not multiply. It counts in the adequacy.
    accompanying_effect: float = 0.0
    across_m: float | None = None
    #: In a beam of a grillage, under the permanent load and this traffic.
    coexistent_torque_knm: float | None = None
    #: The element that the check is in, which is then its `member` too. Empty for the deck.
    element: str = ""
    #: Whether the factor was found outside Spanrate.
    external: bool = False
    #: In a bridge that is rated in parts, the `name` of the one of its `decks` that the check is in. The position is
    #: then along the whole of the file's deck. The traffic and the drawings are with that part's own result.
    deck_name: str = Field(default="", exclude_if=lambda each: not each)
    #: `hogging` for such a moment. Else the kind of check is its effect.
    kind: str = Field(default="", exclude_if=lambda each: not each)

    @property
    def demand(self) -> float:
        return self.permanent_effect + self.accompanying_effect + self.traffic_effect

    @property
    def shortfall_pct(self) -> int | None:
        """How much more resistance it needs, rounded up. None if it has none to add to."""
        return math.ceil(100 / self.adequacy - 100) if self.adequacy > 0 and self.unit else None

    @property
    def verdict_words(self) -> str:
        return self.verdict if self.assessed else "not assessed"

    @property
    def assessed(self) -> bool:
        """Engines before 0.3.0 gave a loading that they could not check the verdict `fail`, with no effect."""
        return self.effect != "none"


class Governing(Outcome):
    """The check that governs some loading. Effects that come from outside have no diagram or influence."""

    title: str
    #: Keys of `RatingResult.calculations`, in reading order. Results share those that they have in common.
    working: tuple[str, ...]
    influence: InfluenceLine | None = None
    surface: InfluenceSurface | None = None
    #: For each of `RatingResult.plan.segments`, its least factor, to a few per cent where it does not govern.
    plan_factors: tuple[float, ...] = ()
    #: Of a frame or an element, under the loads that govern.
    figures: tuple[Figure, ...] = ()
    #: Where an element governs, the deck's own worst check.
    deck: "Governing | None" = None


class FurtherCheck(Outcome):
    """A check of the deck that is worked out although it does not govern."""

    #: That of its level.
    title: str
    working: tuple[str, ...]


class LevelResult(Governing):
    """The check that governs a level."""

    #: The worst of each effect in each member.
    members: tuple[Outcome, ...]
    diagram: Diagram | None = None
    #: On a grillage, the longitudinal member that `diagram` and `influence` belong to.
    diagram_member: str = ""
    deck: "LevelResult | None" = None


class SpecialCase(Governing):
    """Its `capacity_factor` is the reserve factor."""

    speed: Literal["normal", "low"]
    accompanied: bool
    #: The supports at which the deck may lift, which the factor does not allow for.
    lifts: tuple[str, ...] = ()


class SpecialResult(Frozen):
    title: str
    #: The lowest of the cases.
    reserve_factor: float
    verdict: Verdict
    #: An index into `cases`.
    governing: int
    #: At normal speed with and without accompanying traffic, then the same at low speed.
    cases: tuple[SpecialCase, ...]

    @property
    def verdict_words(self) -> str:
        return self.cases[self.governing].verdict_words


class RequiredK(Frozen):
    level: str
    k: float
    #: "Bridge file" or "Loading set".
    source: str
    verdict: Verdict

    @property
    def verdict_words(self) -> str:
        return self.verdict.replace("_", " ")


class Model2Result(Frozen):
    #: The multiple of the lane load that the deck can carry.
    k: float
    #: The heaviest level whose K is known and is met; `none` if every level fails; else None.
    level: str | None
    required: tuple[RequiredK, ...]
    #: Its `capacity_factor` is K, and its verdict is for K = 1.
    governing: Governing


class Sensitivity(Frozen):
    """CS 455 A2.5: each level's capacity factor as the section loss at one defect varies, if it is assessed."""

    defect_index: int
    title: str
    recorded_loss_pct: float
    losses_pct: tuple[float, ...]
    capacity_factors: dict[str, tuple[float, ...]]
    #: Rounded down. 0 if the level fails with no loss; None if it passes with all of the steel lost.
    failing_loss_pct: dict[str, float | None]


class ElementCase(Governing):
    """The check that governs an element under one loading."""

    checks: tuple[Outcome, ...]
    #: At the element's deciding level, the working of its other checks. Their figures are then included too.
    other_working: tuple[str, ...] = ()


class ElementResult(Frozen):
    name: str
    type: str
    #: Such as "Slender column".
    title: str
    #: Its dimensions and the source of its loads, as headings with text.
    facts: tuple[tuple[str, str], ...]
    figures: tuple[Figure, ...]
    #: By level, fire engine, `special:NAME:INDEX` and `model_2`. Empty if it is only listed as not assessed.
    cases: dict[str, ElementCase]
    #: The heaviest level that it passes, or `none`; None if it has no cases.
    rating: str | None
    #: The lightest level that it fails, or else the heaviest, of those that it could be checked for.
    deciding_level: str | None = None
    #: Each `index` is into the element's own `deterioration`, and the factors are the element's own.
    defects: tuple[DefectResult, ...] = ()
    sensitivity: tuple[Sensitivity, ...] = ()


class FootbridgeResult(Frozen):
    required_kn_m2: float
    #: The crowd that it carries, rounded down. None if that was not assessed.
    crowd_kn_m2: float | None
    #: None if it has no service vehicle.
    service_vehicle_factor: float | None = None
    service_vehicle_verdict: Verdict | None = None

    @property
    def crowd_words(self) -> str:
        return "Crowd not assessed" if self.crowd_kn_m2 is None else f"Crowd of {self.crowd_kn_m2:.2f} kN/m²"

    @property
    def vehicle_words(self) -> str:
        """Empty unless the service vehicle is not carried."""
        words = {"fail": "service vehicle fails", "not_assessed": "service vehicle not assessed"}
        return words.get(self.service_vehicle_verdict or "", "")

    @property
    def headline(self) -> str:
        return ", ".join(filter(None, (self.crowd_words, self.vehicle_words)))


class LoadingStamp(Frozen):
    name: str
    version: str
    hash: str
    confirmed: bool


class DeckResult(Frozen):
    """One deck of several, or a length of one between joints."""

    name: str
    #: It names too any other spans that are the same.
    title: str
    #: Such as "Line beam".
    analysis: str
    #: How far along the file's deck it starts. Its own result counts from there.
    start_m: float
    #: Of it alone, without the elements.
    result: "RatingResult"


class RatingResult(Frozen):
    format: Literal[1] = 1
    engine_version: str
    input_hash: str
    loading: LoadingStamp
    reference: str
    name: str
    #: The heaviest level that passes, or `none`. A footbridge's is `footbridge`, `crowd_only` or `below_crowd`.
    rating: str
    #: The level whose check decides the rating: the lightest that fails, or normal traffic if none does.
    deciding_level: str
    levels: dict[str, LevelResult]
    fire_engines: dict[str, LevelResult]
    warnings: tuple[Notice, ...]
    #: Required checks that were not made. They belong on the first page.
    not_assessed: tuple[Notice, ...]
    #: What the calculation took to be true.
    assumptions: tuple[Notice, ...]
    #: Where the standard's text allows two readings, and which was taken.
    readings: tuple[Notice, ...]
    #: Methods that CS 455 makes subject to technical approval.
    technical_approval: tuple[Notice, ...]
    materials: tuple[MaterialResult, ...]
    defects: tuple[DefectResult, ...]
    sensitivity: tuple[Sensitivity, ...]
    calculations: dict[str, Calculation]
    special_vehicles: dict[str, SpecialResult] = {}
    model_2: Model2Result | None = None
    plan: Plan | None = None
    reactions: tuple[Reaction, ...] = ()
    elements: tuple[ElementResult, ...] = ()
    prestress: PrestressResult | None = None
    #: The tests of the deck's analysis: equilibrium, total moment and convergence.
    statics: Calculation | None = Field(default=None, exclude_if=lambda each: each is None)
    #: Where there are other decks or joints. Each then has its own members, plan, reactions, prestress and sensitivity.
    decks: tuple[DeckResult, ...] = Field(default=(), exclude_if=lambda each: not each)
    further_checks: tuple[FurtherCheck, ...] = Field(default=(), exclude_if=lambda each: not each)
    plastic: PlasticResult | None = Field(default=None, exclude_if=lambda each: each is None)
    footbridge: FootbridgeResult | None = Field(default=None, exclude_if=lambda each: each is None)

    @property
    def headline(self) -> str:
        """The rating in words."""
        return self.footbridge.headline if self.footbridge else LEVEL_TITLES.get(self.rating, self.rating)

    @property
    def cases(self) -> dict[str, Governing]:
        """What governs each loading, by the key that `ElementResult.cases` gives it."""
        found: dict[str, Governing] = {**self.levels, **self.fire_engines}
        for name, vehicle in self.special_vehicles.items():
            found |= {f"special:{name}:{index}": case for index, case in enumerate(vehicle.cases)}
        return found | ({"model_2": self.model_2.governing} if self.model_2 else {})

    def of_deck(self, deck: DeckResult, case: Governing) -> Governing | None:
        """A deck's own worst under one of the bridge's loadings, if it was rated for that."""
        return next((each for each in deck.result.cases.values() if each.title == case.title), None)

    @property
    def doubts(self) -> tuple[Notice, ...]:
        """The warnings and omissions because of which the rating may be too high. They are shown first."""
        unflagged = _DOUBTS_OF_0_1_0 if self.engine_version == "0.1.0" else frozenset()
        return tuple(
            each
            for each in (*self.warnings, *self.not_assessed)
            if each.may_overstate or each.key.partition(":")[0] in unflagged
        )

    @property
    def other_warnings(self) -> list[Notice]:
        doubts = set(self.doubts)
        return [each for each in self.warnings if each not in doubts]

    @property
    def other_omissions(self) -> list[Notice]:
        doubts = set(self.doubts)
        return [each for each in self.not_assessed if each not in doubts]


def same_factor(one: float, other: float) -> bool:
    """Whether two engines agree: to 0.5%, or to the last place that is printed."""
    return math.isclose(one, other, rel_tol=0.005, abs_tol=0.001 + 1e-9)
