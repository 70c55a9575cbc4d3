"""Whether a slab's yield lines can turn as far as a plastic analysis needs them to (4.5.1).

The elastic moment beyond a resistance has to be shed. At a hinge between two spans of length L, shedding M takes a
rotation of 2 M L / (3 EI). That is turned round to give the most that each layer's elastic moment may be.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.bridge.sections import Face
from engine.checks.check import Words, Working
from engine.checks.directions import Bars, DirectionCheck
from engine.cs455.slabs import resistance_in_direction
from engine.mechanics.arrays import Floats
from engine.members.ductile import Ductile
from engine.record import SILENT, Sheet, Term

#: A direction with no steel cracks freely. It is given so many times the others' limit.
_FREE = 50


def _limit(sheet: Sheet, layer: Ductile, rigidity: float, span: float, number: int) -> Term:
    resistance, hinge = layer.resistance(sheet), layer.hinge(sheet)
    if hinge.refusal:
        sheet.remark(hinge.clause, "No rotation", f"None is allowed, because {hinge.refusal}.")
    shed = 3 * Term("EI", rigidity) * Term("theta_P", hinge.rotation) / (2 * Term("L", span))
    note = "EI is the cracked rigidity of the stiffest bars there, and L is the longest span."
    return sheet.step(
        "4.5.1", "Greatest elastic moment", f"M_u{number}", resistance + shed, "kNm/m", note=note
    )


@dataclass(eq=False, kw_only=True)
class RotationCheck(DirectionCheck):
    layers: Sequence[Ductile]
    #: In kNm²/m, and in m.
    rigidity: float
    span: float

    @property
    def words(self) -> Words:
        title = f"Rotation capacity in {self.face} at {round(self.theta) % 180}° to the span"
        return replace(super().words, title=title, clause="4.5.1")

    def working(self, actions: Floats, *, failed: bool) -> Working:
        sheet, limits = Sheet(), []
        for number, (bars, layer) in enumerate(zip(self.bars, self.layers, strict=True), 1):
            sheet.remark(
                "6.2.2",
                f"Bars at {bars.angle:g}° to the span",
                f"Section {bars.member.builder(bars.x).name}.",
            )
            note = "With no steel to break it cracks freely, so any large figure serves."
            limit = (
                _limit(sheet, layer, self.rigidity, self.span, number)
                if layer.section
                else sheet.given(
                    "4.5.1", "Greatest elastic moment", f"M_u{number}", bars.resistance, "kNm/m", note
                )
            )
            limits.append((limit, Term(f"alpha_{number}", bars.angle)))
        theta = sheet.given("6.2", "Worst direction, from the x axis", "theta", self.theta, "°")
        resistance_in_direction(sheet, limits, theta)
        return Working([sheet.calculation(f"Elastic {self.face} moment that the slab can shed by yielding")])


def rotation_checks(
    faces: dict[Face, Sequence[Ductile]], angles: Sequence[float], span: float
) -> list[RotationCheck]:
    found, rigidity = [], max(each.rigidity() for layers in faces.values() for each in layers)
    for face, layers in faces.items():
        limits = [float(_limit(SILENT, each, rigidity, span, 0)) if each.section else 0 for each in layers]
        bars = tuple(
            Bars(each.member, each.x, limit or _FREE * max(limits), angle)
            for each, limit, angle in zip(layers, limits, angles, strict=True)
        )
        if any(limits):
            found.append(RotationCheck(bars, face, layers=layers, rigidity=rigidity, span=span))
    return found
