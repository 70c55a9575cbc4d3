"""Say how each of an element's deterioration records was modelled."""

from engine.bridge.deterioration import Delamination, Deterioration, InternalDegradation, LocalCorrosion
from engine.checks.elements.context import Context
from engine.cs455.deterioration import degraded_concrete, section_loss
from engine.members.damage import diameter_of, has_steel
from engine.members.defects import defect_title
from engine.record import Calculation, Sheet
from engine.results.parts import DefectResult


def recorded_loss(sheet: Sheet, context: Context, record: LocalCorrosion) -> float:
    section = next(each for each, _ in context.damaged if has_steel(each, record.bars))
    return float(section_loss(sheet, record, diameter_of(section, record.bars)))


def _effect(sheet: Sheet, context: Context, record: Deterioration) -> str:
    if isinstance(record, LocalCorrosion):
        return f"{recorded_loss(sheet, context, record):.1f}% of the area of {record.bars} is ignored."
    if isinstance(record, Delamination):
        sheet.given("A2.1", f"Concrete ignored at the {record.face} face", "t", record.depth_mm, "mm")
        return f"{record.depth_mm:g} mm of concrete is ignored."
    if isinstance(record, InternalDegradation):
        found = [degraded_concrete(sheet, record, c) for c in dict.fromkeys(c for _, c in context.damaged)]
        return " ".join(
            f"{each.name} is taken as {each.fcu:.1f} MPa, and {each.fcu_bearing:.1f} MPa for bearing."
            for each in found
        )
    text = "It is allowed for as the working of the element's resistance shows."
    sheet.remark("A2.1", defect_title(record), text)
    return text


def element_defects(context: Context, prefix: str) -> tuple[list[DefectResult], dict[str, Calculation]]:
    results, calculations = [], {}
    for index, record in enumerate(context.records):
        sheet, title, key = Sheet(), defect_title(record), f"{prefix}:{index}"
        effect = _effect(sheet, context, record)
        results.append(
            DefectResult(
                index=index, title=title, from_m=record.from_m, to_m=record.to_m, effect=effect, working=key
            )
        )
        calculations[key] = sheet.calculation(f"{context.name}. {title}")
    return results, calculations
