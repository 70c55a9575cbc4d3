"""Ends and laps of bars and tendons that look like slips, or that the rating cannot see beyond."""

from collections.abc import Iterator

from engine.bridge.deck import BarRun, EndSupport
from engine.members.layout import Support
from engine.members.member import Member
from engine.members.statements import statement
from engine.record import Notice


def _overrun(support: Support, start: float, end: float) -> float:
    """How far a run goes past the centre of an end support, in m."""
    return round(support.x - start if support.inward > 0 else end - support.x, 6)


def _passes(support: Support, run: BarRun) -> bool:
    overrun = _overrun(support, run.from_m, run.to_m)
    return overrun > 0 or (overrun == 0 and bool(run.start_bend if support.inward > 0 else run.end_bend))


def _at_support(member: Member, support: Support) -> Iterator[Notice]:
    builder, place = member.zones.at(member.front_face(support)).builder, f"{support.x:g}"
    bottom = builder.tension_names("sagging")
    bars = [run for run in member.anchorages.runs if run.bars in bottom]
    tendons = member.prestress.runs if member.prestress else []
    # An anchorage at the bearing holds a post-tensioned tendon, but a strand has no force where it ends.
    held = [_overrun(support, run.start, run.end) >= (1e-6 if run.pre_tensioned else 0) for run in tendons]
    if builder.given.tendons:
        if not any(held):
            yield statement("tendons-stop-short", place, place=place)
    elif bottom <= {run.bars for run in bars} and not any(_passes(support, run) for run in bars):
        yield statement("bars-stop-short", place, place=place, bars=", ".join(sorted(bottom)))


def end_warnings(member: Member) -> Iterator[Notice]:
    for support in (each for each in member.ends if isinstance(each.given, EndSupport)):
        yield from _at_support(member, support)
    first, last = member.layout.concrete_extent
    runs = [run for run in (member.prestress.runs if member.prestress else ()) if run.pre_tensioned]
    strands = {run.given.tendons for run in runs}
    for x in (x for x in member.layout.hinges if any(x in (e.given.from_m, e.given.to_m) for e in runs)):
        yield statement("strands-at-a-hinge", f"{x:g}", place=f"{x:g}")
    outside = [run.bars for run in member.layout.detailing if run.from_m < first or run.to_m > last]
    outside += [
        run.tendons
        for run in member.bridge.prestress.runs
        if run.tendons in strands and (run.from_m < first or run.to_m > last)
    ]
    for name in dict.fromkeys(outside):
        yield statement("beyond-tip", name, steel=name)
    for run in member.anchorages.runs:
        for lap in run.laps:
            bars = member.zones.at((lap.from_m + lap.to_m) / 2).bars(run.bars)
            if bars and bars.diameter_mm and (lap.smaller_diameter_mm or bars.diameter_mm) < bars.diameter_mm:
                words = {
                    "bars": run.bars,
                    "place": f"{lap.from_m:g}",
                    "diameter": f"{lap.smaller_diameter_mm:g}",
                }
                yield statement("smaller-bars", f"{run.bars}:{lap.from_m:g}", **words)
