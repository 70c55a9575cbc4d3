"""An element's own sets of steel, put in the form that deterioration records are read against."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from engine.bridge import sections as given
from engine.bridge.deterioration import GeneralCorrosion, LocalCorrosion
from engine.checks.elements.context import Context
from engine.checks.elements.substructure.common import plain_section
from engine.checks.elements.substructure.statements import stated
from engine.cs455.deterioration import section_loss
from engine.cs455.ties import wire_is_ineffective
from engine.errors import InputError
from engine.members.damage import Damage
from engine.record import SILENT, Notices


class Named(Protocol):
    @property
    def name(self) -> str: ...


class Stressed(Named, Protocol):
    @property
    def steel(self) -> str: ...

    @property
    def prestress_mpa(self) -> float: ...


def _ineffective_wires(context: Context, tendons: Sequence[Stressed], notices: Notices) -> None:
    """Wires that have lost too much count for nothing, so their records are changed to say so."""
    known, records, lost = {each.name: each for each in tendons}, list(context.records), []
    for index, record in enumerate(records):
        if not isinstance(record, LocalCorrosion | GeneralCorrosion) or record.bars not in known:
            continue
        if isinstance(record, GeneralCorrosion) or record.section_loss_pct is None:
            message = "a tendon takes local_corrosion with section_loss_pct, the loss of each affected wire"
            raise InputError(message, ("deterioration", index))
        notices.technical_approval.append(stated("tendon-corrosion", context.name))
        tendon = known[record.bars]
        steel = context.materials.steels[tendon.steel]
        # Records that overlap may be of the same wires.
        loss = sum(
            float(section_loss(SILENT, each.model_copy(update={"affected_pct": 100}), None))
            for each in context.records
            if isinstance(each, LocalCorrosion) and each.bars == record.bars and each.section_loss_pct
            if each.from_m < record.to_m and record.from_m < each.to_m
        )
        if loss and wire_is_ineffective(loss, tendon.prestress_mpa, steel.strength / steel.gamma()):
            records[index] = record.model_copy(update={"section_loss_pct": 100})
            lost.append(record.bars)
    context.records = tuple(records)
    if lost:
        notices.warnings.append(
            stated("tendon-ineffective", context.name, bars=", ".join(dict.fromkeys(lost)))
        )


def damages(
    context: Context,
    notices: Notices,
    sizes: tuple[float, float],
    concrete: str,
    bars: Iterable[Named | None],
    tendons: Sequence[Stressed] = (),
) -> list[Damage]:
    for index, tendon in enumerate(tendons):
        if tendon.prestress_mpa >= (strength := context.materials.steels[tendon.steel].strength):
            message = f"{tendon.prestress_mpa:g} is not below the steel's strength of {strength:g} MPa"
            raise InputError(message, ("tendons", index, "prestress_mpa"))
    _ineffective_wires(context, tendons, notices)
    layers = tuple(
        given.BarLayer.model_construct(
            name=each.name, diameter_mm=getattr(each, "diameter_mm", None), depth_mm=0, steel=""
        )
        for each in (*bars, *tendons)
        if each
    )
    section = plain_section(*sizes, concrete).model_copy(update={"bars": layers})
    return context.damages(section, context.materials.concretes[concrete])


def left(damage: Damage, name: str) -> float:
    """The share of the steel's area that corrosion leaves."""
    return 1 - damage.losses.get(name, 0) / 100
