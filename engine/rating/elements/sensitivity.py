"""CS 455 A2.5 for an element: how its own factors fall as more section is lost at a corroded place."""

import math
from collections.abc import Callable

from engine.bridge.deterioration import GeneralCorrosion, LocalCorrosion
from engine.errors import InputError
from engine.loading import LEVELS
from engine.rating.defects import defect_title
from engine.rating.elements.defects import recorded_loss
from engine.rating.elements.element import RatedElement
from engine.rating.elements.loadings import level_loading
from engine.rating.outcomes import rounded_down
from engine.rating.result import Sensitivity
from engine.record import SILENT

TRIAL_LOSSES = (0.0, 25.0, 50.0, 75.0, 100.0)


def corroded_places(element: RatedElement) -> list[int]:
    records = enumerate(getattr(element.given, "deterioration", ()))
    return [index for index, each in records if isinstance(each, LocalCorrosion | GeneralCorrosion)]


class _Study:
    def __init__(self, element: RatedElement, index: int, tick: Callable[[], None]) -> None:
        self.element, self.tick, self.records = element, tick, list(element.context.records)
        self.record = record = self.records[index]
        assert isinstance(record, LocalCorrosion | GeneralCorrosion)
        self.trial = LocalCorrosion(
            type="local_corrosion",
            bars=record.bars,
            from_m=record.from_m,
            to_m=record.to_m,
            section_loss_pct=0,
        )
        self.loss = (
            recorded_loss(SILENT, element.context, record) if isinstance(record, LocalCorrosion) else 0.0
        )
        # General corrosion keeps its loss of bond, and gains a loss of section.
        if isinstance(record, LocalCorrosion):
            del self.records[index]

    def multiples(self, loss: float, levels: tuple[str, ...] = LEVELS) -> dict[str, float]:
        """A loss that takes the element outside its clauses leaves it nothing."""
        self.tick()
        records = (*self.records, self.trial.model_copy(update={"section_loss_pct": loss}))
        given = self.element.given.model_copy(update={"deterioration": records})
        try:
            varied = RatedElement(self.element.shared, self.element.index, given)
            return {level: varied.findings(level_loading(level))[0].multiple for level in levels}
        except InputError:
            return dict.fromkeys(levels, 0)

    def failing_loss(self, level: str, known: dict[float, dict[str, float]]) -> float | None:
        """The greatest whole percentage that the level passes with before it first fails."""
        failed = next((loss for loss in known if known[loss][level] < 1), None)
        if not failed:
            return failed
        low, high = math.floor(max(each for each in known if each < failed)), math.ceil(failed)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.multiples(middle, (level,))[level] >= 1 else (low, middle)
        return low


def sensitivity(element: RatedElement, index: int, tick: Callable[[], None]) -> Sensitivity:
    study = _Study(element, index, tick)
    known = {each: study.multiples(each) for each in sorted({*TRIAL_LOSSES, study.loss})}
    return Sensitivity(
        defect_index=index,
        title=defect_title(study.record),
        recorded_loss_pct=study.loss,
        losses_pct=tuple(known),
        capacity_factors={
            level: tuple(rounded_down(each[level]) for each in known.values()) for level in LEVELS
        },
        failing_loss_pct={level: study.failing_loss(level, known) for level in LEVELS},
    )
