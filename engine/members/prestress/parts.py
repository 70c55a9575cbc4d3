"""The joints, end blocks and tendons of one member that cannot be rated as they are described."""

from __future__ import annotations

from collections.abc import Iterator

from engine.bridge.deterioration import PoorGrouting
from engine.errors import InputError, Problem
from engine.members.prestress.runs import Run
from engine.members.reinforced import ReinforcedMember


def _member_problems(member: ReinforcedMember, runs: list[Run]) -> Iterator[Problem]:
    given = member.bridge.prestress
    for name, builder in member.builders.items():
        section = builder.given
        if section.tendons and section.infill and not (section.in_situ and section.in_situ.precast):
            message = "on a prestressed beam, infill (CS 455 10.1) needs in_situ with the precast shape"
            yield Problem(message, ("sections", name, "infill"))
    for index, joint in enumerate(given.joints):
        if (
            not 0.01 <= joint.at_m <= member.length - 0.01
            or not member.zones.at(joint.at_m).builder.given.tendons
        ):
            yield Problem(
                "expected a place within the deck, where it has tendons",
                ("prestress", "joints", index, "at_m"),
            )
    for index, block in enumerate(given.end_blocks):
        path = ("prestress", "end_blocks", index)
        if anchored(runs, block.tendons, block.at_m) is None:
            yield Problem(
                f"no post-tensioned run of {block.tendons}, with a count, ends at {block.at_m:g} m", path
            )
        if (
            block.steel not in member.materials.steels
            or member.bridge.materials[block.steel].type != "reinforcement"
        ):
            yield Problem("expected a reinforcement that the deck's sections use", (*path, "steel"))
    grouting = any(isinstance(each, PoorGrouting) for each in member.defects.values())
    for run in runs if grouting or any(each.tendon.bond != "bonded" for each in runs) else ():
        if run.tendon.count is None:
            yield Problem("CS 455 8.1 needs the count of these tendons", run.path)


def anchored(runs: list[Run], name: str, x: float) -> Run | None:
    candidates = (
        each for each in runs if each.given.tendons == name and not each.pre_tensioned and each.tendon.count
    )
    return next((each for each in candidates if min(abs(x - each.start), abs(x - each.end)) < 1e-3), None)


def check_member(member: ReinforcedMember, runs: list[Run]) -> None:
    if problems := list(_member_problems(member, runs)):
        raise InputError(problems)
