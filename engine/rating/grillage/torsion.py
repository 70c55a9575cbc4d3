"""Torsion in the beams and the diaphragms, with the shear and the moment that go with it.

Only sections whose torsion is described are checked, since the analysis need not rely on it (4.2.4).
"""

import functools
from collections.abc import Iterator, Sequence

from engine.mechanics.grillage import effects
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.grid import TORQUE
from engine.rating.beams.rules import M, T, V
from engine.rating.grillage.check import Check
from engine.rating.grillage.combined import Site
from engine.rating.grillage.local import Place
from engine.rating.grillage.longitudinal import Line, Station
from engine.rating.grillage.mesh import Mesh


def beam_checks(line: Line, stations: Sequence[Station]) -> Iterator[Check]:
    mesh, member = line.mesh, line.member
    for station in stations if mesh.beams and not mesh.torsionless else ():
        if member.builder(station.x).given.torsion is None:
            continue
        place, actions = (mesh.grid, line.line, station.along, line.side(station)), line.actions(station)
        torque = effects.torque(*place)
        site = Site(
            {T: torque, V: actions["shear", 1], M: actions["moment", 1]},
            member.builder(station.x).name,
            line.place(station),
            mesh.deck.condition_factor,
            line.shared(station) | {"torque": torque},
            (line.line, station.piece),
            line.slack(station, tied=False),
            functools.partial(_neighbours, line, station),
        )
        yield from site.checks(member.torsion.rules(station.x))


def _neighbours(line: Line, station: Station) -> list[Check]:
    return list(beam_checks(line, line.unseen_beside(station, "torsion")))


def diaphragm_checks(
    mesh: Mesh, index: int, panel: int, name: str, actions: list[tuple[Place, Effect]]
) -> Iterator[Check]:
    """At its ends and its middle. `actions` are its moments and shears, with any wheel that stands on it."""
    member, beam = mesh.members.diaphragms[index][panel], len(mesh.along) + index
    torque = effects.cross_force(mesh.grid, beam, panel, TORQUE)
    x = min(max(torque.along, 1e-3), mesh.grid.length - 1e-3)
    shears = [(place.across, action.times(place.sign)) for place, action in actions if place.force == "shear"]
    for place, action in actions if member.builder(x).given.torsion and not mesh.torsionless else ():
        if place.force == "moment" and place.local:
            shear = min(shears, key=lambda each: abs(each[0] - place.across))[1]
            shared = {
                "member": name,
                "across": place.across,
                "segments": (mesh.segment_across(beam, panel),),
                "sources": (member,),
                "torque": torque,
            }
            site = Site(
                {T: torque, V: shear, M: action.times(place.sign)},
                member.builder(x).name,
                f"{name}, {place.across:.2f} m across",
                mesh.deck.condition_factor,
                shared,
                (name, place.across),
            )
            yield from site.checks(member.torsion.rules(x))
