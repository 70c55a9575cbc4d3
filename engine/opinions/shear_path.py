"""A code's shear resistance at a place in a rating, where the moment grows with the traffic as the shear does."""

from dataclasses import replace

from engine.opinions import tendons
from engine.opinions.case import Case, Code, Work, anchorage, attempted, stated
from engine.opinions.places import Found
from engine.rating.result import Governing
from engine.record import Calculation, Term

_BISECTIONS = 14


class ShearPath:
    def __init__(self, found: Found, check: Governing, resistance: Calculation, effects: Calculation) -> None:
        loads, steps, (force, gamma) = stated([effects]), resistance.steps, anchorage(resistance)
        self.case = Case(
            # The edge zone is checked as a beam, but it is part of a slab.
            replace(found.section, slab=True) if check.clause == "6.13" else found.section,
            detail=tendons.on_deck(found.deck, found.x, found.face, stated([resistance]).get("V_p", 0)),
            continuing_area=next(
                (e.value for e in steps if e.title.startswith("Tension steel that cont")), None
            ),
            support_distance=next((each.values.get("a") for each in steps if each.symbol == "a_v"), None),
            anchorage_force=force,
            anchorage_factor=gamma,
            single_span=len(found.deck.members) == 1,
        )
        # Raising the effects by the condition factor is the same as lowering the resistance.
        scale = 1 / found.deck.given.condition_factor
        self._shear = (
            1e3 * scale * (check.permanent_effect + check.accompanying_effect),
            1e3 * scale * check.traffic_effect,
        )
        #: The standing part and the traffic's part of the moment and of the axial tension, where they are known.
        self._others = {
            letter: (
                size * scale * loads.get(f"{letter}_P", loads[f"{letter}_G"]),
                size * scale * loads.get(f"{letter}_Q", 0),
            )
            for letter, size in (("M", 1e6), ("N", 1e3))
            if f"{letter}_G" in loads
        }

    def _at(self, multiple: float) -> Case:
        found = {
            letter: max(standing + multiple * moving, 0)
            for letter, (standing, moving) in self._others.items()
        }
        shear = self._shear[0] + multiple * self._shear[1]
        return replace(self.case, shear=max(shear, 0), moment=found.get("M"), axial_force=-found.get("N", 0))

    def resistance(self, code: Code, work: Work) -> Term:
        """Before the condition factor: the shear that is carried when the code first finds failure."""
        standing, moving = self._shear
        if not self._others or moving <= 0:
            return code.shear(work, self._at(1))

        def resisted(multiple: float) -> float:
            return float(code.shear(Work(), self._at(multiple)))

        low, high = 0.0, max(resisted(0) - standing, 0) / moving
        if resisted(high) >= standing + high * moving - 1:
            low = high
        for _ in range(_BISECTIONS if low < high else 0):
            middle = (low + high) / 2
            low, high = (middle, high) if resisted(middle) >= standing + middle * moving else (low, middle)
        case = self._at(low)
        if case.moment is not None:
            work.given("Analysis", "Coexistent moment, as this code finds failure", "M", case.moment, "Nmm")
            bending = attempted(lambda sheet: code.moment(sheet, case))[0]
            if bending is not None and case.moment > bending.value:
                work.caution("The section would fail in bending before this shear is reached.")
        found = code.shear(work, case)
        if low == high or found.value <= 1.001 * (standing + low * moving):
            return found
        note = "With any more traffic, the moment brings the resistance below the shear."
        return work.given("Analysis", "Shear at failure", "V_F", standing + low * moving, "N", note)
