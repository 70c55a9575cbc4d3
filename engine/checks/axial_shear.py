"""Shear in a member whose axial force changes the resistance of its concrete (5.4.2, 7.10.1)."""

from dataclasses import dataclass

import numpy as np

from engine.checks.check import Quantity, Words, Working, limit_on
from engine.checks.shear import ReinforcedShear
from engine.checks.table import ModeCheck
from engine.cs455.columns import shear_enhancement
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LIMIT, N
from engine.record import SILENT, Sheet, Term


@dataclass(eq=False)
class AxialShear(ModeCheck):
    """The first pair takes the gain from the shear. The second limits it, and holds crushing too."""

    #: The concrete's part of the resistance, in kN.
    concrete: float = 0
    actions_apart = False

    @property
    def words(self) -> Words:
        title, clause = self.owner.words(self.x, self.mode)
        return Words(
            "shear", title, clause, quantity=Quantity("shear, less what compression adds", "V", "kN")
        )

    def working(self, actions: Floats, *, failed: bool) -> Working:
        (own,), sheet = super().working(actions, failed=failed).calculations, Sheet()
        section = self.owner.member.shear_section(self.x, self.mode.face)
        axial = sheet.given("7.10.1", "Coexistent compression", "N", 1e3 * actions[N], "N")
        factor = shear_enhancement(sheet, section.concrete, axial, Term("A_c", section.profile.area))
        note = "The table of effects takes this from the shear, as k_N times N. The whole is limited by crushing."
        sheet.step(
            "7.10.1", "Gain in resistance", "V_N", (factor - 1) * Term("V_c", self.concrete), "kN", note=note
        )
        return Working([own.model_copy(update={"steps": (*own.steps, *sheet.steps)})])


def with_compression(check: ModeCheck) -> ModeCheck:
    """Beside a support that may leave its bars short of anchorage, nothing is gained."""
    owner, mode = check.owner, check.mode
    if not isinstance(owner, ReinforcedShear) or mode.kind != "shear":
        return check
    rule, condition = owner.rules.rule(check.x, mode.face, mode.sign), owner.member.condition_factor
    if any(each and each.inward for each in rule.supports):
        return check
    (first, second), basis, area = check.limits[0], rule.basis, rule.basis.section.profile.area
    concrete = max(first[LIMIT] - condition * (basis.links.value if basis.links else 0) / 1e3, 0)
    trials = Term("N", np.array([1e3, np.inf]))
    each, most = concrete * (
        shear_enhancement(SILENT, basis.section.concrete, trials, Term("A_c", area)).value - 1
    )
    most = min(most, condition * basis.crushing.value / 1e3 - first[LIMIT])
    limits = np.array([[first - limit_on(n=each), second], [first + limit_on(limit=most), second]])
    return AxialShear(owner, mode, check.x, limits, concrete=concrete)
