"""What is said about the truss, torsion, longitudinal shear, infill and voids in some sections."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from engine.bridge import Bridge
from engine.bridge.shapes import Circle, Rectangle
from engine.checks.statements import beam_statement
from engine.checks.torsion.twisted import checks_torsion, effective_closed_links
from engine.ec2.national import NO_ANNEX
from engine.members.member import Member
from engine.members.sections import FACES, SectionBuilder
from engine.members.webs import voids_ruled_out
from engine.record import SILENT, Notice, Notices


def listed(key: str, builders: Iterable[SectionBuilder]) -> Iterator[Notice]:
    if names := dict.fromkeys(each.name for each in builders):
        yield beam_statement(key, sections=", ".join(names))


@dataclass(frozen=True)
class BeamNotices:
    bridge: Bridge
    builders: list[SectionBuilder]
    shear_method: str
    #: Those that carry a torque, and how it is assessed.
    twisted: tuple[SectionBuilder, ...] = ()
    torsion_method: str = "cs455"

    @classmethod
    def of(
        cls, *members: Member, twisted: Iterable[SectionBuilder] = (), method: str = "cs455"
    ) -> "BeamNotices":
        builders = {name: each for member in members for name, each in member.builders.items()}
        return cls(members[0].bridge, [*builders.values()], members[0].shear_method, tuple(twisted), method)

    @property
    def _truss(self) -> bool:
        return self.shear_method == "variable_angle_truss"

    @property
    def _checked(self) -> list[SectionBuilder]:
        return [each for each in self.twisted if checks_torsion(each.given)]

    @property
    def _tube(self) -> bool:
        return self.torsion_method == "eurocode" and bool(self._checked)

    def all(self) -> Notices:
        return Notices(
            [*self.not_assessed()], [*self.warnings()], [], [*self.readings()], [*self.technical_approval()]
        )

    def not_assessed(self) -> Iterator[Notice]:
        def lacks(builder: SectionBuilder, key: str) -> bool:
            return all(getattr(plane, key) is None for plane in builder.given.shear_planes)

        beams = [each for each in self.builders if each.given.member == "beam"]
        flanged = [each for each in beams if not isinstance(each.given.shape, Rectangle | Circle)]
        composite = [each for each in self.builders if each.given.in_situ or each.given.infill]
        yield from listed("interface-shear", (each for each in composite if lacks(each, "depth_mm")))
        yield from listed("flange-shear", (each for each in flanged if lacks(each, "offset_mm")))

    def warnings(self) -> Iterator[Notice]:
        for builder in (each for each in self.builders if each.given.void_shear == "reduced_solid"):
            reasons = ((f, voids_ruled_out(builder, builder.idle(f, builder.sound()))) for f in FACES)
            if faces := {face: reason for face, reason in reasons if reason}:
                words = {
                    "section": builder.name,
                    "face": " and ".join(faces),
                    "reason": next(iter(faces.values())),
                }
                yield beam_statement("void-criteria", builder.name, **words)
        yield from listed(
            "torsion-unreinforced",
            (e for e in self._checked if not effective_closed_links(SILENT, e, e.idle("sagging", e.sound()))),
        )

    def technical_approval(self) -> Iterator[Notice]:
        slopes = {"least": self.bridge.eurocode.cot_theta_min, "most": self.bridge.eurocode.cot_theta_max}
        for key, wanted in (("variable-angle-truss", self._truss), ("eurocode-torsion", self._tube)):
            if wanted:
                yield beam_statement(key, **slopes)
        for each in self.builders:
            if each.given.infill and (ratio := each.given.infill.tested_ratio) is not None:
                yield beam_statement("tested-infill", each.name, section=each.name, ratio=ratio)

    def readings(self) -> Iterator[Notice]:
        sections = [each.given for each in self.builders]
        concretes = [c for each in self.builders[:1] for c in each.materials.concretes.values()]
        applies = {
            "truss": self._truss and not all(each.tendons for each in sections),
            "torsion": bool(self._checked),
            "torsion-prestressed": any(each.given.tendons and each.given.torsion for each in self._checked),
            "torsion-tube": self._tube,
            "shear-planes": any(each.shear_planes for each in sections),
            "infill-shear": any(each.infill for each in sections),
            "lightweight": any(each.lightweight for each in concretes),
        }
        yield from (beam_statement(key) for key, wanted in applies.items() if wanted)
        if self._truss or self._tube:
            yield NO_ANNEX
