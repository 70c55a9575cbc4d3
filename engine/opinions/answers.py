"""Each code's answers to the questions under `second_opinions`."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from engine.bridge import Bridge
from engine.bridge.opinions import CrackWidth, ServiceStress, TimeEffects
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.members.materials import resolve_materials
from engine.members.sections import SectionBuilder
from engine.opinions import ageing, fatigue, load_test, service
from engine.opinions.case import Work, answered
from engine.opinions.result import Answer, Value


def _builder(work: Work, bridge: Bridge, name: str) -> SectionBuilder:
    if bridge.sections[name].in_situ:
        raise InputError(
            "the stresses in a composite section depend on its stages, which only a rating follows"
        )
    if bridge.deterioration:
        work.caution("The section is taken as undamaged.")
    return SectionBuilder(
        name, bridge.sections[name], resolve_materials(bridge, [name], dated=bool(bridge.deck))
    )


def _crack(bridge: Bridge, given: CrackWidth, code: str, work: Work) -> list[Value]:
    builder = _builder(work, bridge, given.section)
    section = builder.build(work, given.bending, builder.sound(), links=False)
    return (service.eurocode_crack if code == "ec2" else service.hong_kong_crack)(
        work, bridge, given, builder, section
    )


def _stresses(bridge: Bridge, given: ServiceStress, work: Work) -> Iterator[Value]:
    builder = _builder(work, bridge, given.section)
    return service.stresses(work, given, builder.build(work, "sagging", builder.sound(), links=False))


def _ageing(bridge: Bridge, given: TimeEffects, code: str, work: Work) -> Iterator[Value]:
    materials = resolve_materials(bridge, [], dated=bool(bridge.deck), also=[given.concrete])
    return ageing.properties(work, code, given, materials.concretes[given.concrete])


def answers(bridge: Bridge, loading: LoadingSet, codes: Sequence[str]) -> Iterator[Answer]:
    asked = bridge.second_opinions
    questions: list[tuple[str, str, str, Any]] = [
        *(
            ("Crack width", e.name, code, partial(_crack, bridge, e, code))
            for e in asked.crack_widths
            for code in ("ec2", "hk2013")
        ),
        *(("Stress limits", e.name, "ec2", partial(_stresses, bridge, e)) for e in asked.service_stresses),
        *(
            ("Time effects", e.name, code, partial(_ageing, bridge, e, code))
            for e in asked.time_effects
            for code in ("ec2", "mc90")
        ),
        *(
            ("Fatigue", e.name, "mc90", partial(fatigue.damage, bridge=bridge, loading=loading, given=e))
            for e in asked.fatigue
        ),
        *(("Load test", e.name, "hk2013", partial(load_test.recoveries, given=e)) for e in asked.load_tests),
    ]
    return (answered(*each) for each in questions if each[2] in codes)
