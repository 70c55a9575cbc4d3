"""Shear in the prestressed lengths of a member by the Eurocode's truss (8.19 (2)), as checks along it.

Flatter struts let the links carry more, and ask more of the longitudinal steel. What they ask grows with the
square of the shear, so straight chords of that curve are never too low.
"""

import numpy as np

from engine.checks.prestress.shear import SIGNS, PrestressedShear
from engine.checks.prestress.truss import DUCTS, Truss, truss
from engine.checks.table import Failure, FailureMode, Resistances
from engine.cs455.prestress.shear import inclined_force
from engine.ec2.shear import added_tension
from engine.mechanics.limits import UNLIMITED
from engine.members.member import Member
from engine.members.sections import FACES
from engine.members.stations import Stations
from engine.record import SILENT, Sheet, Term

_CHORDS = ("tendon_chord_1", "tendon_chord_2", "tendon_chord_3", "tendon_chord_4")


def chord_force(sheet: Sheet, found: Truss, sign: int, moment: Term, shear: Term) -> Term:
    lift = inclined_force(sheet, found.state, sign)
    web = sheet.step("EC2 6.2.1", "Shear in the web", "V_w", shear - lift if lift else shear, "N")
    slope = sheet.step(
        "5.10.3", "Steepest struts that the links allow, cot θ", "c_theta", found.slope_for(web)
    )
    force = moment / found.z + added_tension(sheet, web, slope)
    return sheet.step("5.10.3 (3)", "Force needed in the tension steel", "F_E", force, "N")


class TendonTruss(PrestressedShear):
    modes = tuple(
        FailureMode(kind, face, sign)
        for kind in ("tendon_truss", *_CHORDS)
        for face in FACES
        for sign in SIGNS
    )

    @classmethod
    def applies(cls, member: Member) -> bool:
        return bool(member.prestress) and member.shear_method == "variable_angle_truss"

    def fill(self, stations: Stations, table: Resistances) -> None:
        x, floors = stations.x, self.floors(stations.x, table)
        for zone, rows in self.zones(x):
            for face in self.faces:
                state = self.prestress.sections.states(zone, x[rows], face, ducts=DUCTS)
                found = truss(SILENT, state, self.member.bridge.eurocode)
                for sign in SIGNS:
                    floor = floors[face, sign][rows]
                    whole, plain = (
                        found.resistance(SILENT, sign, links=each).value / 1e3 for each in (True, False)
                    )
                    table.put(
                        FailureMode("tendon_truss", face, sign), rows, np.maximum(whole, floor), (1, 0, 0)
                    )
                    if found.best is None:
                        continue
                    lift = inclined_force(SILENT, state, sign)
                    knee = found.steepest * found.best.links.value / found.best.cot_theta.value
                    webs = np.array(
                        [0 * knee, *np.linspace(knee, np.maximum(found.best.resistance.value, knee + 1), 4)]
                    )
                    shears = webs + (lift.value if lift else 0)
                    forces = chord_force(SILENT, found, sign, Term("M", 0), Term("V", shears)).value
                    slopes = np.diff(forces, axis=0) / np.diff(shears, axis=0)
                    limits = (found.shape.capacity.value - forces[:-1] + slopes * shears[:-1]) / 1e3
                    least = np.where(whole > plain, np.maximum(plain, floor), UNLIMITED)
                    for kind, slope, limit in zip(_CHORDS, slopes, limits, strict=True):
                        table.put(
                            FailureMode(kind, face, sign), rows, least, (1e3 / found.z.value, slope, limit)
                        )

    def words(self, x: float, mode: FailureMode) -> tuple[str, str]:
        cause = ", limited by the longitudinal steel" if mode.kind in _CHORDS else ""
        return f"Shear by Eurocode 2{cause}", "8.19 (2)"

    def resistance(self, sheet: Sheet, x: float, mode: FailureMode, failure: Failure) -> Term:
        found = truss(
            sheet,
            self.prestress.sections.state_at(sheet, x, mode.face, ducts=DUCTS),
            self.member.bridge.eurocode,
        )
        if mode.kind in _CHORDS:
            note = "Once it is reached, only the resistance without links is left."
            sheet.given(
                "5.10.3 (3)",
                "Force that the tension steel can carry",
                "F_tu",
                found.shape.capacity.value,
                "N",
                note,
            )
            if failure:
                factor = self.member.condition_factor
                chord_force(
                    sheet,
                    found,
                    mode.sign,
                    Term("M", failure[0] * 1e6 / factor),
                    Term("V", failure[1] * 1e3 / factor),
                )
        return self.or_reinforced(
            sheet, x, mode, found.resistance(sheet, mode.sign, links=mode.kind not in _CHORDS)
        )
