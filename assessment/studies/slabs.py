"""Try a better analysis on every restricted slab."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from django.core.exceptions import PermissionDenied
from django.db.models import Q

from assessment.accounts.models import User
from assessment.core.errors import Conflict
from assessment.jobs.models import Job
from assessment.register.levels import Level
from assessment.register.models import ModelRevision, Structure
from assessment.studies import runs, services
from assessment.studies.models import Study
from engine.errors import InputError
from engine.studies.analyses import has_a_slab
from engine.studies.result import Alternative, StudyResult

#: So many are queued by one request. Those that are in hand or up to date are not queued again.
LARGEST = 500


@functools.lru_cache(maxsize=100_000)
def _holds_a_slab(revision: int, digest: str) -> bool:
    """A revision never changes, so each is read once in a process."""
    return has_a_slab(ModelRevision.objects.get(pk=revision, hash=digest).bridge)


def restricted_slabs(user: User, *, to_study: bool = False) -> list[int]:
    """The ids of road bridges with a solid slab, whose latest or approved rating is below normal traffic."""
    top, roles = Level.NORMAL_TRAFFIC.rank, runs.STUDIERS * to_study
    rows = Structure.objects.visible_to(user, *roles).in_use().filter(has_model=True)
    rows = rows.filter(Q(rated_rank__lt=top) | Q(approved_rank__lt=top))
    revisions = rows.values_list("pk", "current_revision", "current_revision__hash")
    return [pk for pk, *revision in revisions if _holds_a_slab(*revision)]


class Tried(NamedTuple):
    structure: Structure
    #: Its latest study, if that tried the analyses; and whether its job is in hand.
    study: Study | None
    waiting: bool

    @property
    def up_to_date(self) -> bool:
        return self.study is not None and not runs.changes_to_input(self.study)

    @property
    def best(self) -> Alternative | None:
        return (
            next((e for e in self.study.outcome.alternatives if e.is_an_analysis), None)
            if self.study
            else None
        )

    @property
    def why_not(self) -> str:
        """Why no plastic analysis was run, if none was."""
        reasons = (e.reason for e in self.study.outcome.not_run if e.key == "plastic") if self.study else ()
        return next(iter(reasons), "")


def _tried_plastic(result: StudyResult) -> bool:
    """Or had no need to. A study by an earlier engine did not."""
    keys = [each.key for each in result.alternatives] + [each.key for each in result.not_run]
    return "plastic" in keys or not result.target


def tried(ids: list[int]) -> Iterator[Tried]:
    structures = Structure.objects.with_ratings().filter(pk__in=ids)
    active = Job.objects.active().filter(kind=services.JOB_KIND, structure__in=ids)
    waiting = set(active.values_list("structure", flat=True))
    for each in structures:
        study = Study.objects.filter(structure=each).first()
        knows = study and _tried_plastic(study.outcome)
        yield Tried(each, study if knows else None, each.pk in waiting)


def study_all(actor: User) -> tuple[list[Job], list[str]]:
    """The jobs, and why any slab was left out. A strip takes the rest of its deck from its last study."""
    if not Structure.objects.visible_to(actor, *runs.STUDIERS).exists():
        raise PermissionDenied(
            "A study needs the role of assessor, asset manager or checker on some structure."
        )
    jobs, refused = list[Job](), []
    for each in tried(restricted_slabs(actor, to_study=True)):
        if len(jobs) == LARGEST:
            refused.append(f"Only {LARGEST} are queued at once. Ask again for the rest.")
            break
        if each.waiting or each.up_to_date:
            continue
        last = runs.runs_of(Study, each.structure).first()
        kept = {
            key: value
            for key, value in (last.inputs if last else {}).items()
            if key in ("whole_deck", "deck")
        }
        try:
            inputs = kept | {"only_analyses": True}
            jobs.append(services.request_study(actor, each.structure, inputs, priority=Job.Priority.BATCH))
        except (InputError, Conflict) as error:
            refused.append(f"{each.structure}: {error}")
    return jobs, refused
