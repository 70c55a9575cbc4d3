"""The losses that a post-tensioned tendon has before it is anchored: friction and draw-in."""

from typing import Any

import numpy as np

from engine.cs455.prestress import losses
from engine.errors import InputError
from engine.mechanics.tendon import drawn_in
from engine.members.prestress.runs import Run
from engine.record import SILENT, Sheet, Term

_POINTS = 401


class Jacking:
    def __init__(self, run: Run) -> None:
        stressing = run.given.stressing
        assert stressing and stressing.friction and stressing.draw_in_mm is not None
        self.run, self.stressing, self.friction = run, stressing, stressing.friction
        self._x = x = np.linspace(run.start, run.end, _POINTS)
        try:
            left, right = (
                stressing.jacking_mpa - self._loss(SILENT, x, side).value for side in (False, True)
            )
        except InputError as error:
            raise InputError(str(error), (*run.path, "stressing", "friction", "duct")) from None
        meeting = int(np.argmin(np.abs(left - right) + 1e-9 * np.abs(x - x.mean())).clip(1, _POINTS - 2))
        last = {"start": _POINTS - 1, "end": 0, "both": meeting}[stressing.jacked_from or "start"]
        #: Beyond this place, the stress is that from the jack at the far end.
        self._meeting = {"start": np.inf, "end": -np.inf}.get(stressing.jacked_from or "", x[last])
        self._drawn, area = np.zeros(_POINTS), stressing.draw_in_mm / 1e3 * run.steel.modulus
        for rows, stress in ((np.arange(last + 1), left), (np.arange(_POINTS - 1, last - 1, -1), right)):
            if len(rows) > 1:
                self._drawn[rows] = np.maximum(self._drawn[rows], drawn_in(x[rows], stress[rows], area))

    def _loss(self, sheet: Sheet, x: Any, far: Any) -> Term:
        run, length = self.run, self.run.end - self.run.start

        def turned(to: Any) -> Any:
            plan = np.radians(self.friction.plan_angle_deg) * (to - run.start) / length
            return plan + (run.line.turned(to) if run.line else 0)

        distance = sheet.given(
            "8.14", "Distance from the jack", "x", np.where(far, run.end - x, x - run.start), "m"
        )
        angle = np.where(far, turned(run.end) - turned(x), turned(x))
        return losses.friction_loss(
            sheet,
            Term("sigma_0", self.stressing.jacking_mpa),
            losses.wobble_constant(sheet, self.friction, bonded=run.tendon.bond == "bonded"),
            distance,
            losses.friction_coefficient(sheet, self.friction),
            sheet.given("8.14.7", "Sum of the angles turned", "theta", angle, "rad"),
        )

    def at(self, sheet: Sheet, x: Any) -> tuple[Term, Term]:
        x = np.clip(x, self.run.start, self.run.end)
        friction = self._loss(sheet, x, x > self._meeting)
        note = f"From a movement of {self.stressing.draw_in_mm:g} mm, against the same friction reversed."
        drawn = np.interp(x, self._x, self._drawn)
        return friction, sheet.given(
            "8.12", "Loss from movement at the anchorage", "Delta_a", drawn, "MPa", note
        )
