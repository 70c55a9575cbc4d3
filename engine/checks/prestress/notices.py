"""What a prestressed deck's rating leaves out, warns of, takes for granted, or reads one way of two."""

from collections.abc import Iterable, Iterator, Sequence

from engine.bridge import Bridge
from engine.bridge.deterioration import TendonCorrosion, TendonDefect
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.materials import WIRE_MODULUS_GPA
from engine.cs455.prestress.end_blocks import LEAST_DUCT_COVER, VIBRATION_SPACING
from engine.ec2.national import NO_ANNEX
from engine.loading import LEVEL_TITLES
from engine.members.prestress.bonding import least_cover
from engine.members.prestress.runs import Run
from engine.members.prestress.state import Prestress
from engine.members.prestress.statements import stated
from engine.members.statements import statement
from engine.record import Notice, Notices
from engine.results.prestress import PrestressResult


def _names(runs: Iterable[Run]) -> str:
    return ", ".join(dict.fromkeys(each.given.tendons for each in runs))


class PrestressNotices:
    def __init__(
        self, bridge: Bridge, members: Sequence[Prestress], result: PrestressResult, level: str
    ) -> None:
        """`level` is the one that the deck is rated for, or else the lightest."""
        self.bridge, self.given, self.members, self.result, self.level = (
            bridge,
            bridge.prestress,
            members,
            result,
            level,
        )
        self.runs = [run for each in members for run in each.runs]
        self.defects = [each for each in bridge.deterioration if isinstance(each, TendonDefect)]
        self.unbonded = [run for each in members for run in each.runs if each.unbonded(run)]
        self.composite = any(zone.builder.topping for run in self.runs for zone in run.tendons)
        self.calculated = any(each.forces for each in members)
        self.truss = bridge.deck is not None and bridge.deck.shear_method != "additive"

    def all(self) -> Notices:
        kinds = self.not_assessed, self.warnings, self.assumptions, self.readings, self.technical_approval
        return Notices(*([*each()] for each in kinds))

    def not_assessed(self) -> Iterator[Notice]:
        if self.defects and not self.given.bounds:
            yield stated("bounds")
        described = {each.tendons for each in self.given.end_blocks}
        if bare := _names(each for each in self.unbonded if each.given.tendons not in described):
            yield stated("end-blocks", tendons=bare)
        if described:
            yield stated("anchorage-zones")
        if slack := _names(e for e in self.runs if (e.given.restraint_spacing_m or 0) > VIBRATION_SPACING):
            yield stated("vibration", tendons=slack)
        if isinstance(self.bridge.deck, Imported):
            yield from (stated("imported-service"), stated("imported-secondary"))
        elif self.composite and self.given.differential_shrinkage_microstrain is None:
            yield stated("shrinkage")
        if any(each.sls_class == "not assessed" for each in self.result.service.values()):
            yield stated("crack-widths")

    def warnings(self) -> Iterator[Notice]:
        for number, check in enumerate(self.result.checks):
            if check.verdict == "fail":
                yield stated("standing", str(number), what=f"“{check.title}”").model_copy(
                    update={"clause": check.clause}
                )
        if service := self.result.service.get(self.level):
            level = LEVEL_TITLES[self.level].replace("Normal", "normal")
            if service.sls_class == "none":
                yield stated("class", level=level)
            if service.joint_mpa and service.joint_mpa[0] <= service.joint_mpa[1]:
                stress, limit, place = service.joint_mpa
                yield stated(
                    "joint-opens", level=level, place=f"{place:g}", stress=f"{stress:.2f}", limit=f"{limit:g}"
                )
        for run in (each for each in self.runs if each.tendon.duct_mm and each.tendon.bond != "external"):
            cover = min(least_cover(run, zone, run.tendon.duct_mm or 0) for zone in run.tendons)
            if cover < LEAST_DUCT_COVER:
                yield stated("duct-cover", run.given.tendons, tendons=run.given.tendons, cover=f"{cover:.0f}")
        if bare := dict.fromkeys(name.lower() for each in self.members for name in each.bare_spans()):
            yield stated("bare-span", spans=" and ".join(bare))
        if loose := _names(
            run for each in self.members for run, bonding in each.bondings.items() if bonding.loose
        ):
            yield stated("loose", tendons=loose)
        if any(isinstance(each, TendonCorrosion) for each in self.defects):
            yield stated("future")

    def assumptions(self) -> Iterator[Notice]:
        steels = dict.fromkeys(each.tendon.steel for each in self.runs)
        usual = [name for name in steels if self.bridge.materials[name].modulus_gpa == WIRE_MODULUS_GPA]
        applies = {
            "modulus": bool(usual),
            "stated": not all(each.forces for each in self.members),
            "ages": self.calculated and not (self.given.eurocode_ageing or self.given.tested_ageing),
            "stages": self.composite,
            "made-continuous": any(each.staged and not each.beam.determinate for each in self.members),
            "grillage": isinstance(self.bridge.deck, Grillage),
            "service": bool(self.result.service),
        }
        traffic = "the crowd or the service vehicle" if self.bridge.traffic.footbridge else "model 1 traffic"
        words = {
            "traffic": traffic,
            "exposure": self.given.exposure,
            "environment": self.given.environment.replace("_", " "),
        }
        return (stated(key, steels=", ".join(usual), **words) for key, wanted in applies.items() if wanted)

    def readings(self) -> Iterator[Notice]:
        applies = {
            "factors": True,
            "shear": not self.truss,
            "tension-zone": True,
            "degradation": any(each.type == "internal_degradation" for each in self.bridge.deterioration),
            "joints": bool(self.given.joints),
            "composite": self.composite,
            "ducts": any(each.tendon.duct_mm for each in self.runs),
            "strand-bond": any(each.pre_tensioned for each in self.runs),
            "creep": self.calculated,
            "unbonded": bool(self.unbonded),
            "defects": bool(self.defects),
            "compression": bool(self.result.service),
        }
        yield statement("curves")
        yield from (stated(key) for key, wanted in applies.items() if wanted)
        if self.truss or (self.calculated and self.given.eurocode_ageing):
            yield NO_ANNEX

    def technical_approval(self) -> Iterator[Notice]:
        named = {each.tendons for each in self.defects}
        if tendons := _names(
            each for each in self.runs if each.given.tendons in named and not each.pre_tensioned
        ):
            yield stated("criteria", tendons=tendons)
        applies = {
            "eurocode-ageing": self.calculated and self.given.eurocode_ageing,
            "tested-ageing": self.calculated and self.given.tested_ageing,
            "eurocode-shear": self.truss,
            "match-cast": any(each.filler == "match_cast" for each in self.given.joints),
        }
        yield from (stated(key) for key, wanted in applies.items() if wanted)
