"""The plastic hinge that a member may form over an internal support (4.5.1)."""

import numpy as np

from engine.bridge.deterioration import GeneralCorrosion, LocalCorrosion
from engine.cs455.redistribution import Hinge, hinge
from engine.members.member import Member
from engine.members.stations import Stations
from engine.record import SILENT, Sheet


def hinge_at(sheet: Sheet, member: Member, x: float) -> Hinge:
    zone = member.zones.at(x)
    corroded = {
        record.bars
        for record in member.defects.values()
        if isinstance(record, LocalCorrosion | GeneralCorrosion)
        if record.from_m - 1e-3 <= x <= record.to_m + 1e-3
    }
    diameters = {bars.name: bars.diameter_mm for bars in zone.builder.given.bars}
    return hinge(sheet, member.section(x, "hogging"), diameters, corroded)


def weakest_hinge(member: Member, stations: Stations, support: float) -> tuple[Hinge, float]:
    """The hinge is taken to spread over one overall depth on each side."""
    depth = member.zones.at(support).builder.profile.depth / 1e3
    places = [support - depth, *stations.x[np.abs(stations.x - support) < depth].tolist(), support + depth]
    found = [(hinge_at(SILENT, member, x), x) for x in places if 0 < x < member.length]
    return min(found, key=lambda each: (each[0].rotation, each[0].clause != "A2.2", abs(each[1] - support)))


def hinge_reach(member: Member, stations: Stations, number: int) -> list[float]:
    """As far as the section is that at the support. A weaker one might fail before the hinge had formed."""
    supports, found = member.layout.supports, []
    right = int(np.searchsorted(stations.x, supports[number]))
    for side, run in ((-1, stations.x[:right][::-1].tolist()), (1, stations.x[right:].tolist())):
        zone, end = member.zones.at(run[0]), supports[number]
        for x in run:
            weaker = member.zones.at(x) is not zone or any(
                each.bond_limited for each in member.section(x, "hogging").layers
            )
            if weaker or 2 * abs(x - supports[number]) > abs(supports[number + side] - supports[number]):
                break
            end = x
        found.append(round(end, 4))
    return found
