"""CS 455 A2.5: how each level's capacity factor falls as more section is lost at a corroded place."""

import math
from collections.abc import Mapping

from engine.bridge.deterioration import Deterioration, GeneralCorrosion, LocalCorrosion, TendonCorrosion
from engine.checks.finding import Finding
from engine.errors import InputError
from engine.loading.cases import MODEL_2, included_levels, level_case
from engine.mechanics.limits import NEVER, rounded_down
from engine.rating.assessment import Assessment
from engine.rating.deck import Part
from engine.rating.result import Sensitivity

#: Each analysis is some thirty ratings, so only this many places of the deck get one, and as many of the elements.
MAX_ANALYSES = 6
TRIAL_LOSSES = range(0, 101, 10)
#: By level, heaviest first.
Factors = dict[str, float]
Corrosion = LocalCorrosion | GeneralCorrosion | TendonCorrosion


def _recorded(part: Part, index: int) -> float:
    return 0.0 if isinstance(part.records[index], GeneralCorrosion) else part.recorded_loss(index)


def corroded_places(part: Part, governing: Finding) -> list[int]:
    """The index of each record of corrosion: any at the section that governs first, then by loss."""
    sections = governing.check.sections if governing.check else ()

    def order(index: int) -> tuple[bool, float]:
        record = part.records[index]
        here = any(index in member.defects and record.from_m <= x <= record.to_m for member, x in sections)
        return not here, -_recorded(part, index)

    return sorted(
        (index for index, each in enumerate(part.records) if isinstance(each, Corrosion)), key=order
    )


class _Study:
    def __init__(self, whole: Assessment, part: Part, index: int, rest: Mapping[str, float]) -> None:
        self.whole, self.part, self.index = whole, part, index
        self.recorded, ceiling = (
            _recorded(part, index),
            {level: rest.get(level, NEVER) for level in whole.levels},
        )
        self.intact = self._factors(0, ceiling)

    def _varied(self, loss: float) -> Part:
        """General corrosion keeps its loss of bond, and gains a loss of section."""
        records, record = list(self.part.records), self.part.records[self.index]
        assert isinstance(record, Corrosion)
        changed = len(records) if isinstance(record, GeneralCorrosion) else self.index
        if isinstance(record, TendonCorrosion):
            key = "section_loss_pct" if self.part.wires_hold(self.index) else "affected_pct"
            trial: Deterioration = record.model_copy(update={key: loss})
        else:
            place = record.model_dump(include={"bars", "from_m", "to_m", "members"})
            trial = LocalCorrosion(type="local_corrosion", section_loss_pct=loss, **place)
        records[changed : changed + 1] = [trial]
        return self.part.with_records(tuple(records), changed if loss else None)

    def _factors(self, loss: float, ceiling: Factors) -> Factors:
        """For the levels in `ceiling`, and no higher. A loss that the clauses do not cover leaves nothing."""
        self.whole.tick()
        try:
            # The recorded loss has been rated already.
            part = self.part if loss == self.recorded else self._varied(loss)
            found = Part.factors(part, ceiling) if part is self.part else part.factors(ceiling)
            needed = {level: k for level in ceiling if (k := self.whole.k_for(self.part, level))}
            carried = part.findings(MODEL_2)[0].factor if needed else 0
        except InputError:
            return dict.fromkeys(ceiling, 0)
        found |= {level: min(found[level], carried / k) for level, k in needed.items()}
        return {level: min(found[level], most) for level, most in ceiling.items()}

    def failing_loss(self, level: str, known: dict[float, Factors]) -> float | None:
        """The greatest loss, in tenths of a per cent, that the level passes with before it first fails."""
        losses = sorted(known)
        failed = next((loss for loss in losses if known[loss][level] < 1), None)
        if not failed:
            return failed
        passed = losses[losses.index(failed) - 1]
        low, high = math.floor(passed * 10), math.ceil(failed * 10)
        above, below, trials = known[passed][level], known[failed][level], 0
        while high - low > 1:
            share = (above - 1) / (above - below) if trials < 4 else 0.5
            trial = min(max(low + math.floor(share * (high - low)), low + 1), high - 1)
            value = self._factors(trial / 10, dict.fromkeys(included_levels(level), above))[level]
            fall = (above - below) / (high - low)
            straight = abs(above - fall * (trial - low) - value) < fall / 2
            if straight and 1 <= value < 1 + fall:
                return trial / 10
            low, above, high, below = (
                (trial, value, high, below) if value >= 1 else (low, above, trial, value)
            )
            trials += 1
        return low / 10

    def each_loss(self) -> dict[float, Factors]:
        known, last, recorded = {0.0: self.intact}, self.intact, self.recorded
        for loss in sorted({*map(float, TRIAL_LOSSES), recorded} - {0}):
            # A part that has failed under its permanent load is not saved by a greater loss.
            last = known[loss] = (
                self._factors(loss, self.intact) if any(last.values()) or loss <= recorded else last
            )
        return known


def sensitivity(whole: Assessment, part: Part, index: int, rest: Mapping[str, float]) -> Sensitivity:
    """No loss of section makes a level better than `rest`, which is what the other parts of the bridge allow."""
    study = _Study(whole, part, index, rest)
    known = study.each_loss()
    worst = whole.worst if part is whole.deck else lambda case: part.findings(case)[0]
    levels = [each for each in whole.levels if not worst(level_case(each)).not_assessed]
    return Sensitivity(
        defect_index=index,
        title=part.record_title(index)
        + (", without the external result" if part is whole.deck and whole.replacing else ""),
        recorded_loss_pct=study.recorded,
        losses_pct=tuple(known),
        capacity_factors={
            level: tuple(rounded_down(each[level]) for each in known.values()) for level in levels
        },
        failing_loss_pct={level: study.failing_loss(level, known) for level in levels},
    )
