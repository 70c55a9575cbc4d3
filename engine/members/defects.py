"""Say how each deterioration record was modelled."""

from engine.bridge.deterioration import (
    Delamination,
    Deterioration,
    GeneralCorrosion,
    LocalCorrosion,
    TendonCorrosion,
    TendonDefect,
)
from engine.cs455.deterioration import degraded_concrete, is_degraded, section_loss
from engine.members.damage import diameter_of, has_steel
from engine.members.member import Member
from engine.members.zones import Zone
from engine.record import SILENT, Calculation, Sheet
from engine.results.parts import DefectResult


def defect_title(record: Deterioration) -> str:
    if isinstance(record, LocalCorrosion | GeneralCorrosion):
        what = f"{record.type.replace('_', ' ').capitalize()} of {record.bars}"
    elif isinstance(record, TendonDefect):
        what = (
            f"{'Corrosion' if isinstance(record, TendonCorrosion) else 'Poor grouting'} of {record.tendons}"
        )
    elif isinstance(record, Delamination):
        what = f"Delamination of the {record.face} face"
    else:
        what = "Internal degradation"
    return f"{record.label + ': ' if record.label else ''}{what}, {record.from_m:g} to {record.to_m:g} m"


def _zones(member: Member, record: Deterioration) -> list[Zone]:
    return [zone for zone in member.zones if zone.start < record.to_m and record.from_m < zone.end]


def recorded_loss(sheet: Sheet, member: Member, record: LocalCorrosion) -> float:
    """Measurements give a different percentage on each size of bar; this is the greatest."""
    sections = [
        zone.builder.given for zone in _zones(member, record) if has_steel(zone.builder.given, record.bars)
    ]
    sizes = [diameter_of(section, record.bars) for section in sections] or [None]
    return float(
        section_loss(sheet, record, max(sizes, key=lambda size: float(section_loss(SILENT, record, size))))
    )


def _bond_effect(sheet: Sheet, member: Member, record: Deterioration) -> str:
    zones, name, texts = _zones(member, record), getattr(record, "bars", None), []
    weak = [each for each in member.anchorages.weak if each.zone in zones and name in (None, each.bars)]
    for bars in dict.fromkeys(each.bars for each in weak):
        worst = min((each for each in weak if each.bars == bars), key=lambda each: each.share)
        member.anchorages.bond_share(sheet, worst, "")
        text = f"The bond of {bars} falls to {worst.share:.0%} of its sound value"
        if bars not in member.anchorages.detailed:
            reach = worst.end - worst.zone.end
            text += f"; with no detailing given, so does their stress, there and for {reach:.2f} m each way"
        texts.append(f"{text}.")
    return " ".join(texts)


def _tendon_effect(sheet: Sheet, member: Member, record: TendonDefect) -> str:
    if not isinstance(record, TendonCorrosion):
        sheet.given("8.2.1", "Share of the tendons that is taken as unbonded", "u", record.affected_pct, "%")
        return f"{record.affected_pct:g}% of {record.tendons} is taken as unbonded from end to end."
    breaks = member.prestress.breaks if member.prestress else None
    found = [breaks.of(sheet, run, record) for run in breaks.runs_of(record)] if breaks else []
    return " ".join(
        dict.fromkeys(f"{e.share:.1%} of the area of {record.tendons} is ignored {e.words}." for e in found)
    )


def _effect(sheet: Sheet, member: Member, record: Deterioration) -> str:
    if isinstance(record, TendonDefect):
        return _tendon_effect(sheet, member, record)
    if isinstance(record, LocalCorrosion):
        return f"{recorded_loss(sheet, member, record):.1f}% of the area of {record.bars} is ignored."
    text = ""
    if isinstance(record, Delamination):
        sheet.given("A2.1", f"Concrete ignored at the {record.face} face", "t", record.depth_mm, "mm")
        text = f"{record.depth_mm:g} mm of concrete is ignored."
    elif not isinstance(record, GeneralCorrosion):
        for concrete in dict.fromkeys(zone.builder.concrete for zone in _zones(member, record)):
            found = degraded_concrete(sheet, record, concrete)
            verdict = "Confirmed" if is_degraded(SILENT, record, concrete) else "Not confirmed"
            text += (
                f"{verdict} by B1. {concrete.name} is taken as {found.fcu:.1f} MPa, and "
                f"{found.fcu_bond:.1f} MPa for bond. "
            )
    return f"{text.strip()} {_bond_effect(sheet, member, record)}".strip()


def describe_defect(member: Member, index: int, title: str) -> tuple[DefectResult, Calculation]:
    sheet, record = Sheet(), member.defects[index]
    effect = _effect(sheet, member, record)
    extent = {"from_m": record.from_m, "to_m": record.to_m}
    result = DefectResult(index=index, title=title, effect=effect, working=f"defect:{index}", **extent)
    return result, sheet.calculation(title)
