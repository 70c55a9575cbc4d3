"""What is said of any deck's members: their materials, ends and damage, and how the standard was read."""

from collections.abc import Callable, Iterator, Sequence

from engine.bridge.deterioration import GeneralCorrosion, InternalDegradation, LocalCorrosion
from engine.bridge.shapes import Rectangle
from engine.members.ends import end_warnings
from engine.members.member import Member
from engine.members.statements import statement
from engine.record import Notice, Notices


def corroded_links_near_supports(member: Member) -> Iterator[Notice]:
    """Within 3d of a support, where Equation 5.9c enhances the resistance."""
    for record in member.defects.values():
        if not isinstance(record, LocalCorrosion):
            continue
        for support in (each for span in member.spans for each in span.supports()):
            x = min(max(support.x, record.from_m), record.to_m, member.length)
            builder = member.builder(min(max(x, record.from_m + 1e-6), record.to_m - 1e-6, member.length))
            depths = [max(e.depth_mm, builder.profile.depth - e.depth_mm) for e in builder.given.bars]
            links = any(each.name == record.bars for each in builder.given.shear_steel())
            if (
                links
                and support.x not in member.layout.unborne
                and support.distance(x) < 3 * max(depths, default=0)
            ):
                yield statement("corroded-links")


def _warnings(member: Member) -> Iterator[Notice]:
    yield from member.materials.warnings
    yield from end_warnings(member) if not member.layout.across else ()
    if any(isinstance(each, LocalCorrosion) for each in member.defects.values()):
        yield statement("fatigue")
    yield from corroded_links_near_supports(member)
    if member.defects and member.condition_factor < 1:
        yield statement("condition-factor")
    for name, builder in member.builders.items():
        for bars in builder.given.bars:
            if bars.restrained and (fault := builder.restraint_fault(bars, builder.sound())):
                yield statement(
                    "restraint", f"{name}:{bars.name}", bars=bars.name, section=name, reason=fault[1]
                )


def _assumptions(member: Member) -> Iterator[Notice]:
    sections, anchorages = [builder.given for builder in member.builders.values()], member.anchorages
    applies = {
        "level-axis": bool(member.defects)
        or not all(each.profile.symmetric for each in member.builders.values()),
        "links-anchored": any(
            (each.links and not each.links.anchorage) or each.bent_up_bars for each in sections
        ),
        "ribbed-slab": any(
            each.member == "slab" and not isinstance(each.shape, Rectangle) for each in sections
        ),
        "overlaps": len(member.defects) > 1,
        "undetailed-bond": any(each.bars not in anchorages.detailed for each in anchorages.weak),
    }
    return (statement(key) for key, wanted in applies.items() if wanted)


def _readings(member: Member) -> Iterator[Notice]:
    sections = [builder.given for builder in member.builders.values()]
    records, formulae = member.defects.values(), member.moment_method == "formula"
    bond = bool(member.anchorages.detailed or member.anchorages.weak)
    applies = {
        "near-support": not all(each.tendons and not each.bars for each in sections),
        "haunch": bool(member.haunches),
        "continuing-steel": len(member.zones) > 1 or bond,
        "slab-floor": any(each.member == "slab" for each in sections),
        "longitudinal-steel": any(each.shear_steel() and not each.tendons for each in sections),
        "curves": not formulae or bond,
        "compression-steel": formulae and any(bars.restrained for each in sections for bars in each.bars),
        "grade-460": any(steel.grade_460 for steel in member.materials.steels.values()),
        "bond": bond or any(isinstance(each, GeneralCorrosion) for each in records),
        "degradation": any(isinstance(each, InternalDegradation) for each in records),
    }
    return (statement(key) for key, wanted in applies.items() if wanted)


def undetailed_bars(members: Sequence[Member]) -> list[Notice]:
    names = dict.fromkeys(
        bars.name
        for member in members
        for builder in member.builders.values()
        for bars in builder.given.bars
        if bars.name not in member.anchorages.detailed
    )
    return [statement("anchorage", bars=", ".join(names))] if names else []


def member_notices(members: Sequence[Member]) -> Notices:
    def once(found: Callable[[Member], Iterator[Notice]]) -> list[Notice]:
        return list({each.key: each for member in members for each in found(member)}.values())

    return Notices(warnings=once(_warnings), assumptions=once(_assumptions), readings=once(_readings))
