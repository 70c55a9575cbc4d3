"""What a code is asked about, and the sheet on which it answers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from engine.bridge import Bridge
from engine.cs455.materials import Concrete
from engine.cs455.section import Layer, Section, ShearSteel, effective_depth
from engine.cs455.shear import web_breadth
from engine.ec2.punching_zone import Zone
from engine.errors import InputError, SolverError
from engine.mechanics.bending_sheet import Bending
from engine.opinions.result import TITLES, Answer, Value
from engine.opinions.tendons import Detail
from engine.record import SILENT, Sheet, Term, greatest, least, total

T = TypeVar("T")


class Work(Sheet):
    """A sheet that also gathers what a reader must know beside the number."""

    def __init__(self) -> None:
        super().__init__()
        self.cautions: list[str] = []

    def caution(self, text: str) -> None:
        if text not in self.cautions:
            self.cautions.append(text)


def attempted(calculate: Callable[[Work], T]) -> tuple[T | None, str, Work]:
    """The outcome, or else the reason why there is none, as a sentence."""
    work = Work()
    try:
        return calculate(work), "", work
    except (InputError, SolverError) as error:
        text = (
            "; ".join(each.message for each in error.problems)
            if isinstance(error, InputError)
            else str(error)
        )
        return None, f"No number: {text}.", Work()


def answered(topic: str, name: str, code: str, calculate: Callable[[Work], Iterable[Value]]) -> Answer:
    values, reason, work = attempted(lambda sheet: tuple(calculate(sheet)))
    return Answer(
        topic=topic,
        name=name,
        code=code,
        title=TITLES[code],
        values=values or (),
        reason=reason,
        cautions=tuple(work.cautions),
        working=None if reason else work.calculation(f"{topic}, {name}: {TITLES[code]}"),
    )


def against(quantity: str, value: float, unit: str, limit: float) -> Value:
    return Value(
        quantity=quantity, value=value, unit=unit, limit=limit, verdict="pass" if value <= limit else "fail"
    )


def normal_weight(concrete: Concrete) -> None:
    if concrete.lightweight:
        raise InputError(
            "the companion codes are applied to normal-weight concrete only, and this is lightweight"
        )


@dataclass(frozen=True)
class Case:
    """A section with its compression face on top, in N and mm. What is not known is None."""

    section: Section
    #: Compression is positive.
    axial_force: float = 0.0
    moment: float | None = None
    shear: float | None = None
    #: The tension steel that runs on far enough to count in shear.
    continuing_area: float | None = None
    #: From the edge of a bearing that is near enough to matter.
    support_distance: float | None = None
    #: What the tension steel can develop at an end support.
    anchorage_force: float | None = None
    #: CS 455's Γ.
    anchorage_factor: float = 1.0
    single_span: bool = False
    detail: Detail = field(default_factory=Detail)

    @property
    def short_anchorage(self) -> bool:
        """CS 455 reduces the resistance for it, and the bars would pull out before they yield."""
        yielding = sum(each.yield_force().value for each in self.section.tension)
        return self.anchorage_factor < 1 and (self.anchorage_force or 0) < 0.999 * yielding

    @property
    def tendons(self) -> list[Layer]:
        return [each for each in self.section.layers if each.prestress and each.area]

    @property
    def prestress(self) -> tuple[float, float]:
        """The force, and its moment about the centroid, positive where it compresses the tension face."""
        centroid = self.section.profile.centroid
        forces = [(each.area * each.prestress, each.depth - centroid) for each in self.tendons]
        return sum(force for force, _ in forces), sum(force * arm for force, arm in forces)

    def face_compression(self) -> tuple[float, float]:
        """What the prestress puts in the tension face, and the modulus of the section there."""
        profile, (force, moment) = self.section.profile, self.prestress
        modulus = profile.inertia / (profile.depth - profile.centroid)
        return force / profile.area + moment / modulus, modulus

    def web(self, work: Work, gamma_s: Term) -> tuple[Term, Term, Term]:
        """The breadth of the web, the effective depth, and the tension steel that counts in shear."""
        if self.detail.infill:
            raise InputError("the companion codes have no rule for shear in infill concrete")
        d = Term("d", effective_depth(work, self.section).value)
        b_w = work.given(
            "Geometry", "Least breadth of the web", "b_w", web_breadth(SILENT, self.section, d).value, "mm"
        )
        layers = self.section.tension
        area = sum(each.area for each in layers if each.bonded)
        area = area if self.continuing_area is None else min(area, self.continuing_area)
        if self.short_anchorage:
            strength = max(each.steel.strength for each in layers) / gamma_s.value
            area = min(area, (self.anchorage_force or 0) / strength)
            work.caution(
                "The code expects anchored bars, and CS 455 finds the anchorage short. Only the steel that it "
                "develops is counted, so this is a lower bound."
            )
        return b_w, d, work.given("Geometry", "Anchored tension steel", "A_sl", area, "mm²")

    def spare_tension(self, work: Work, clause: str, flexure: Bending, stresses: list[Term]) -> Term:
        """What the tension steel can carry besides the moment. `stresses` are its design stresses."""
        anchored = None
        if self.anchorage_force is not None:
            anchored = work.given(
                clause, "Force that the anchorage develops", "F_a", self.anchorage_force, "N"
            )
        if self.moment is None and not anchored:
            work.caution(
                "The moment is not known, so the main steel is checked for the tension from shear alone."
            )
        layers = zip(self.section.tension, stresses, strict=True)
        force = total([e.area_term() * Term(f"f_d{e.tag}", min(f.value, e.stress_limit)) for e, f in layers])
        if self.moment:
            force -= Term("M", abs(self.moment)) / Term("z_M", max(lever_arm(flexure), 1e-3))
        if self.axial_force < 0:
            force -= Term("N_t", -self.axial_force)
        spare = least(greatest(force, 0), anchored) if anchored else greatest(force, 0)
        return work.step(clause, "Force that the main steel has left for shear", "F_v", spare, "N")


def no_increase(work: Work, layer: Layer) -> float:
    work.caution(f"Unbonded tendons “{layer.name}” are given no increase in stress, which is a lower bound.")
    return layer.prestress


def lever_arm(flexure: Bending) -> float:
    return float(flexure.moment) / flexure.tension if flexure.tension else 0.0


def effective_links(
    work: Work, case: Case, clause: str, fault: Callable[[ShearSteel, float], str], b_w: float
) -> list[ShearSteel]:
    """`fault` takes a set and the spacing of its legs across the member, and says why it does not count."""
    found = []
    for each in case.section.shear_steel:
        across = each.leg_spacing or b_w / (each.legs if case.section.slab else max(each.legs - 1, 1))
        if why := each.unanchored or ("nothing is left of it" if each.area <= 0 else fault(each, across)):
            work.remark(clause, f"Shear reinforcement “{each.name}”", f"It does not count: {why}.")
            work.caution(f"“{each.name}” does not count: {why}.")
        else:
            found.append(each)
    return found


class Code(ABC):
    """A companion code. Each resistance is in N and mm, and raises `InputError` outside the code's range."""

    def __init__(self, bridge: Bridge) -> None:
        self.bridge = bridge

    @abstractmethod
    def moment(self, work: Work, case: Case) -> Term: ...

    @abstractmethod
    def shear(self, work: Work, case: Case) -> Term: ...

    @abstractmethod
    def punching(self, work: Work, zone: Zone, compression: float) -> Term:
        """`compression` is the mean stress in the plane of the slab."""
