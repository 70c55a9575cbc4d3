"""Where checkers' independent models disagree with a submitted rating."""

from dataclasses import asdict, dataclass, field
from itertools import chain
from typing import Any

from django.db.models import Max, Min, Q, QuerySet

from assessment.approval.intervals import intervals_of
from assessment.approval.models import CheckModel, Intervals, Signature, State, Submission
from assessment.ratings.changes import LoadingPair, loading_pairs, titles_of
from assessment.ratings.models import Rating
from reports.figures import factor

#: How many changed verdicts an item's text names. Its table has them all.
NAMED = 3


@dataclass(frozen=True)
class CheckItem:
    """What one independent model puts before the approver."""

    key: str
    title: str
    text: str
    url: str
    #: The checker's note on the model.
    note: str
    #: Each loading that disagrees: its title, the submitted result, the checker's, and the change.
    loadings: list[list[str]] = field(default_factory=list)
    #: Whether approval overrules the checker, and the approver's reason if one was given.
    needs_reason: bool = False
    reason: str = ""
    #: Whether approval is refused if the item is neither acknowledged nor given a reason.
    needs_tick: bool = False
    clause: str = ""
    agreed_in_aip: bool = False


def models_for(submission: Submission) -> QuerySet[CheckModel]:
    """The independent models that follow a revision's rating, so that starting again loses none.

    They are those of its own assessment, of any earlier one of the same model, and of any that was withdrawn,
    before or after its approval, since the approval before those.
    """
    assessment, rating = submission.assessment, submission.rating
    earlier = Submission.objects.filter(assessment__structure=assessment.structure_id, pk__lte=submission.pk)
    same = earlier.filter(Q(rating__input_hash=rating.input_hash) | Q(rating__revision=rating.revision))
    first = same.aggregate(number=Min("assessment__number"))["number"]
    stood = State.APPROVED, State.SUPERSEDED
    approved = earlier.filter(assessment__state__in=stood, assessment__number__lt=first)
    last = approved.aggregate(number=Max("assessment__number"))["number"] or 0
    found = CheckModel.objects.filter(submission__in=earlier, assessment__number__gt=last)
    return found.select_related("job__rating", "author", "assessment", "submission", "set_aside__checker")


def _is_weaker(pair: LoadingPair, tolerance_pct: float) -> bool:
    newly_fails = pair.verdict_changed and pair.second is not None and pair.second.verdict != "pass"
    return newly_fails or round(pair.change_pct or 0, 6) < -tolerance_pct


def _row(pair: LoadingPair) -> list[str]:
    results = [
        f"{factor(each.capacity_factor)} {each.verdict_words}" if each.assessed else each.verdict_words
        for each in (pair.first, pair.second)
        if each
    ]
    return [pair.title, *results, "" if pair.change_pct is None else f"{pair.change_pct:+.1f}%"]


def _in_words(differing: list[LoadingPair], tolerance_pct: float) -> str:
    """The changed verdicts or, failing those, the greatest fall. The lowest factors come first."""
    changed = [each for each in differing if each.verdict_changed]
    changed.sort(key=lambda pair: pair.second.capacity_factor if pair.second else 0)
    named = changed[:NAMED] or [min(differing, key=lambda pair: pair.change_pct or 0)]
    text = " ".join(f"{title}: {theirs}, against {ours}." for title, ours, theirs, _ in map(_row, named))
    count = "1 loading differs" if len(differing) == 1 else f"{len(differing)} loadings differ"
    return f"{text} {count} in verdict, or by more than {tolerance_pct:g}%."


def _same_input(one: Rating, other: Rating) -> bool:
    unnamed = {"reference": "", "name": ""}
    return one.input_hash == other.input_hash or one.input | unnamed == other.input | unnamed


def _compared(ours: Rating, theirs: Rating) -> tuple[list[LoadingPair], list[str]]:
    """The loadings in which the two can disagree, and the titles of those that only ours has assessed.

    A level that we pass is always compared, since a model that has not assessed it gives a lower capacity.
    """
    compared: list[LoadingPair] = []
    left_out: list[LoadingPair] = []
    for pair in chain(*loading_pairs(ours.outcome, theirs.outcome)):
        if pair.first and pair.first.assessed:
            claimed = pair.key in ours.outcome.levels and pair.first.verdict == "pass"
            (compared if claimed or (pair.second and pair.second.assessed) else left_out).append(pair)
    return compared, titles_of(left_out, ours.outcome)


def item_of(model: CheckModel, submission: Submission, tolerance_pct: float) -> CheckItem | None:
    """None if the model agrees in every loading, or is still being rated."""
    ours, theirs = submission.rating, model.rating
    is_own = model.assessment_id == submission.assessment_id
    revision = f"revision {model.submission.number}" + (
        "" if is_own else f" of {str(model.assessment).lower()}"
    )
    opening, differing, needs_tick = f"The model by {model.author}, for {revision},", [], False
    if theirs is None:
        if model.job.is_active or not is_own:
            return None
        title, needs_tick = "has no result", True
        text = f"{opening} was not rated (job {model.job.state}), so it may give less."
    else:
        then = model.submission.rating
        same_input = _same_input(then, ours)
        # Like is compared with like, so that a new loading set or engine neither hides a disagreement nor makes one.
        pairs, left_out = _compared(then if same_input else ours, theirs)
        weaker = [each for each in pairs if _is_weaker(each, tolerance_pct)]
        # A stronger model says nothing against a rating of another input, such as one with later defects.
        differing = [each for each in pairs if each in weaker or (same_input and each.verdict_changed)]
        if not differing and not (left_out and is_own):
            return None
        title = "gives less" if weaker else "gives more" if differing else "leaves out some loadings"
        text = f"{opening} gives: {theirs.get_level_display()}."
        text += f" {_in_words(differing, tolerance_pct)}" if differing else ""
        if same_input and (then.loading_hash, then.engine_version) != (
            ours.loading_hash,
            ours.engine_version,
        ):
            text += " Both models are compared under the loading set and engine of that revision."
        text += f" It was not rated for: {', '.join(left_out)}." if left_out else ""
        needs_tick = is_own and bool(weaker) and theirs.is_lower_than(ours)
    if aside := getattr(model, "set_aside", None):
        title, needs_tick = "was set aside", True
        text += f" It was set aside by {aside.checker}: {aside.reason}"
    return CheckItem(
        key=f"check-model:{model.pk}",
        title=f"An independent model {title}",
        text=text,
        url=model.get_absolute_url(),
        note=model.note,
        loadings=[_row(each) for each in differing],
        needs_reason=bool(differing) and not aside,
        needs_tick=needs_tick,
    )


def check_items(submission: Submission) -> list[CheckItem]:
    """As they stand or, once the revision is approved, as they stood."""
    approval = submission.signatures.filter(role=Signature.Role.APPROVER).first()
    if approval and approval.check_items is not None:
        return [CheckItem(**each) for each in approval.check_items]
    models, settings = models_for(submission), intervals_of(submission.assessment.owner)
    if approval:
        # It was approved before signatures kept these, so no later setting or rule applies to it.
        models, settings = models.filter(assessment=submission.assessment_id), Intervals()
    tolerance_pct = settings.check_tolerance_pct
    return [item for model in models if (item := item_of(model, submission, tolerance_pct))]


def items_to_acknowledge(submission: Submission) -> list[dict[str, Any]]:
    """Those fixed when the report was prepared, then those of the check."""
    return [*submission.items, *map(asdict, check_items(submission))]
