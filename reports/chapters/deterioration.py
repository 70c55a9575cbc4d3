"""What was found on site and how it was modelled, with photographs, surveys and earlier records."""

from dataclasses import dataclass

from markupsafe import Markup

from engine.bridge.deterioration import (
    Delamination,
    Deterioration,
    GeneralCorrosion,
    LocalCorrosion,
    PoorGrouting,
    TendonCorrosion,
)
from engine.bridge.units import named_decks
from engine.rating.deck_results import filed_key
from engine.results.parts import DefectResult
from reports.context import PastDefect, Photograph, Survey
from reports.drawings.surveys import KINDS, unit_of
from reports.figures import day, exact
from reports.layout import Chapter, Grid, strong, text, titled
from reports.subject import Rated
from reports.symbols import prose_html

PHOTOGRAPH_PIXELS = 1100
#: With more defects than this, working is printed only for those that the printed checks draw on.
MOST_WORKED = 6


@dataclass(frozen=True)
class Plate:
    address: str
    #: Why there is no picture.
    fault: str
    caption: str


def _found(record: Deterioration) -> str:
    if isinstance(record, LocalCorrosion):
        if record.remaining:
            words = f"Bar measured at {exact(record.remaining.x_mm)} by {exact(record.remaining.y_mm)} mm"
        elif record.pit:
            words = f"Pit {exact(record.pit.depth_mm)} mm deep and {exact(record.pit.width_mm)} mm wide"
        else:
            words = f"{exact(record.section_loss_pct)}% of the section lost"
        share = "all" if record.affected_pct == 100 else f"{exact(record.affected_pct)}%"
        return f"{words}, in {share} of the bars."
    if isinstance(record, GeneralCorrosion):
        if record.remaining_cover_mm is None:
            return "Longitudinal cracks in the cover."
        return f"Spalled, leaving {exact(record.remaining_cover_mm)} mm of cover."
    if isinstance(record, TendonCorrosion):
        grout = " The grout is complete." if record.grouted else ""
        lost, share = exact(record.section_loss_pct), exact(record.affected_pct)
        return f"{lost}% of the section lost, in {share}% of the wires.{grout}"
    if isinstance(record, PoorGrouting):
        return f"Poor grout in {exact(record.affected_pct)}% of the ducts."
    if isinstance(record, Delamination):
        return f"{exact(record.depth_mm)} mm lost from the {record.face} face."
    return f"Tensile strength {exact(record.ft_mpa)} MPa; cylinder strength {exact(record.fc_mpa)} MPa."


def _defect(subject: Rated, defect: DefectResult) -> list[str]:
    record, tag = subject.bridge.deterioration[defect.index], subject.tags[defect.index]
    dated = f" Recorded on {day(record.recorded_on)}." if record.recorded_on else ""
    found = titled(defect.title.removeprefix(f"{tag}: "), _found(record) + dated) + (
        Markup("\n") + record.note if record.note else ""
    )
    levels = [level.title for level in subject.every_level if defect.working in level.working]
    reach = "Every level" if len(levels) == len(subject.every_level) else "; ".join(levels) or "No level"
    return [strong(tag), found, prose_html(defect.effect), reach]


def _plate(subject: Rated, photograph: Photograph) -> Plate:
    index = photograph.defect_index
    words = [
        subject.tags[index] if index is not None and 0 <= index < len(subject.tags) else "",
        photograph.caption.strip().rstrip("."),
        day(photograph.taken_on) if photograph.taken_on else "",
    ]
    return Plate(*subject.assets.picture(photograph.data, PHOTOGRAPH_PIXELS), ". ".join(filter(None, words)))


def _survey_caption(survey: Survey) -> str:
    values = [reading.value for reading in survey.readings]
    title = [KINDS[survey.kind][0], survey.location, day(survey.surveyed_on) if survey.surveyed_on else ""]
    span = f", from {exact(min(values))} to {exact(max(values))} {unit_of(survey)}" if values else ""
    return f"{', '.join(filter(None, title))}. {len(values)} reading{'' if len(values) == 1 else 's'}{span}"


def _past(defect: PastDefect) -> list[str]:
    closed = defect.state.capitalize() + (f", {day(defect.closed_on)}" if defect.closed_on else "")
    return [titled(defect.title, defect.note), defect.place, day(defect.recorded_on), closed]


def chapter(subject: Rated) -> Chapter:
    context = subject.context
    photographs = sorted(
        context.photographs, key=lambda each: (each.defect_index is None, each.defect_index or 0)
    )
    defects = subject.result.defects
    cited = {key for level, _ in subject.featured for key in level.working}
    cited |= set(subject.result.plastic.working if subject.result.plastic else ())
    cited |= {
        filed_key(deck.number, deck.result, key)
        for deck in subject.decks
        for key in (deck.result.plastic.working if deck.result.plastic else ())
    }
    cited |= {
        filed_key(deck.number, deck.result, key)
        for deck in subject.decks
        for level, _ in deck.featured
        for key in level.working
    }
    values = {
        "decks": named_decks(subject.bridge),
        "worked": [each for each in defects if len(defects) <= MOST_WORKED or each.working in cited],
        "defects": Grid(
            "Defects in the model",
            [
                text("Ref", 7),
                text("Found on site", 46),
                text("Effect on the model", 31),
                text("Cited in the working of", 17),
            ],
            (_defect(subject, each) for each in defects),
        ),
        "plates": [_plate(subject, each) for each in photographs],
        "surveys": [(each, _survey_caption(each)) for each in context.surveys],
        "history": Grid(
            "Earlier records, which do not affect this rating",
            [text("Defect", 44), text("Place", 18), text("Recorded", 18), text("Closed", 20)],
            map(_past, context.past_defects),
        ),
    }
    return Chapter("deterioration", "Deterioration", values)
