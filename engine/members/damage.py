"""What the deterioration records mean at one place along the deck.

Where records overlap, losses of section add (they may be on different bars of the layer), the least cover and
the deepest delamination of each face hold, bond is reduced by 30% once, and concrete takes its lowest strengths.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.bridge import sections as given
from engine.bridge.deterioration import (
    Delamination,
    Deterioration,
    GeneralCorrosion,
    InternalDegradation,
    LocalCorrosion,
    TendonDefect,
)
from engine.cs455.deterioration import degraded_concrete, section_loss
from engine.cs455.materials import Concrete
from engine.errors import InputError
from engine.record import SILENT


@dataclass(frozen=True)
class Damage:
    concrete: Concrete
    #: Percentage of the area lost, by the name of the steel.
    losses: Mapping[str, float] = field(default_factory=dict)
    #: Bars with cracks over them, and the cover that is left where it has spalled.
    cracked: Mapping[str, float | None] = field(default_factory=dict)
    #: Depth of concrete ignored, by face.
    removed: Mapping[str, float] = field(default_factory=dict)


def diameter_of(section: given.Section, name: str) -> float | None:
    steel: list[given.BarLayer | given.Links | given.BentUpBars] = [*section.bars, *section.shear_steel()]
    return next(each.diameter_mm for each in steel if each.name == name)


def has_steel(section: given.Section, name: str) -> bool:
    return any(each.name == name for each in section.bars) or any(
        each.name == name for each in section.shear_steel()
    )


def lies_in(record: Deterioration, sections: list[given.Section]) -> bool:
    if isinstance(record, TendonDefect):
        return any(tendon.name == record.tendons for each in sections for tendon in each.tendons)
    named = isinstance(record, LocalCorrosion | GeneralCorrosion)
    return not named or any(has_steel(each, getattr(record, "bars", "")) for each in sections)


def damage_at(
    x: float,
    records: Mapping[int, Deterioration],
    section: given.Section,
    concrete: Concrete,
    *,
    on_deck: bool = False,
) -> Damage:
    """`records` are by their index in the file.

    `on_deck` says that the caller applies the defects of tendons, which reach beyond their own place.
    """
    losses: dict[str, float] = {}
    cracked: dict[str, float | None] = {}
    removed: dict[str, float] = {}
    for index, record in records.items():
        if isinstance(record, TendonDefect) and not on_deck:
            raise InputError(
                "defects of tendons (CS 455 8.2) are modelled only along a deck", ("deterioration", index)
            )
        if not record.from_m <= x <= record.to_m:
            continue
        if isinstance(record, LocalCorrosion) and has_steel(section, record.bars):
            try:
                loss = float(section_loss(SILENT, record, diameter_of(section, record.bars)))
            except InputError as error:
                raise InputError(str(error), ("deterioration", index)) from None
            losses[record.bars] = min(losses.get(record.bars, 0) + loss, 100)
        elif isinstance(record, GeneralCorrosion):
            covers = [
                each for each in (cracked.get(record.bars), record.remaining_cover_mm) if each is not None
            ]
            cracked[record.bars] = min(covers, default=None)
        elif isinstance(record, Delamination):
            removed[record.face] = max(removed.get(record.face, 0), record.depth_mm)
            across = record.face in ("left", "right")
            depth = section.shape.overall_depth()
            if record.depth_mm >= (section.shape.width_at(depth / 2) if across else depth) / 2:
                message = (
                    f"{record.depth_mm:g} mm is half of the section or more; expected the depth of lost cover"
                )
                raise InputError(message, ("deterioration", index, "depth_mm"))
        elif isinstance(record, InternalDegradation):
            concrete = degraded_concrete(SILENT, record, concrete)
    return Damage(concrete, losses, cracked, removed)
