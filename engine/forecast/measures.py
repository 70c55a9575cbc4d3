"""The measures of a bridge's defects that can grow, and what each was at every survey."""

from dataclasses import dataclass

from engine.bridge import Bridge
from engine.bridge.deterioration import Deterioration, GeneralCorrosion, LocalCorrosion, TendonCorrosion
from engine.bridge.raw import holders
from engine.cs455.deterioration import section_loss
from engine.cs455.ties import GREATEST_WIRE_LOSS
from engine.errors import InputError, Path
from engine.forecast.inputs import Quantity, folded
from engine.members.damage import diameter_of, has_steel
from engine.rating.trials import Defect, all_defects
from engine.record import SILENT

TENDON_KEYS: dict[Quantity, str] = {"section_loss": "section_loss_pct", "share_affected": "affected_pct"}


@dataclass(frozen=True)
class Measure:
    defect: Defect
    quantity: Quantity
    #: Whether there can be no line without its rate.
    needed: bool

    @property
    def title(self) -> str:
        return self.defect.title + (", share of the wires" if self.quantity == "share_affected" else "")


def measures_of(bridge: Bridge) -> list[Measure]:
    found = []
    for defect in all_defects(bridge):
        record = defect.record
        if isinstance(record, LocalCorrosion | GeneralCorrosion):
            found.append(Measure(defect, "section_loss", isinstance(record, LocalCorrosion)))
        elif isinstance(record, TendonCorrosion):
            # Beyond the limit a wire is ineffective (A2.3), so further loss from it changes nothing.
            if record.section_loss_pct <= GREATEST_WIRE_LOSS:
                found.append(Measure(defect, "section_loss", True))
            if record.affected_pct < 100:
                found.append(Measure(defect, "share_affected", True))
    return found


def named_defect(bridge: Bridge, name: str, path: Path) -> Defect:
    defects = all_defects(bridge)
    found = [each for each in defects if folded(each.key) == folded(name)]
    found = found or [each for each in defects if folded(each.record.label) == folded(name)]
    if len(found) != 1:
        known = "; ".join(f"{each.key} ({each.title})" for each in found or defects) or "the bridge has none"
        raise InputError(f"{name} names {len(found) or 'no'} defects; expected one of: {known}", path)
    return found[0]


def _diameters(bridge: Bridge, defect: Defect, bars: str) -> set[float | None]:
    sections = list(bridge.sections.values())
    if defect.element:
        element = next(each for each in bridge.elements if each.name == defect.element)
        parts = (each for _, each in holders(element.model_dump(), ()))
        own = {each.get("diameter_mm") for each in parts if "steel" in each and each.get("name") == bars}
        if own:
            return own
    return {diameter_of(each, bars) for each in sections if has_steel(each, bars)} or {None}


def amount(bridge: Bridge, measure: Measure, record: Deterioration) -> float:
    """In per cent. Measured widths give another loss on each size of bar of that name; this is the greatest."""
    if isinstance(record, TendonCorrosion):
        return float(getattr(record, TENDON_KEYS[measure.quantity]))
    if not isinstance(record, LocalCorrosion):
        return 0
    losses, refusal = [], None
    for size in _diameters(bridge, measure.defect, record.bars):
        try:
            losses.append(float(section_loss(SILENT, record, size)))
        except InputError as error:
            refusal = error
    if refusal and not losses:
        raise refusal
    return max(losses)
