"""Take an assessment through its steps, with the world's accounts."""

from contextlib import contextmanager

from django.db import transaction

from assessment.approval import aips, checking, signing
from assessment.approval.disagreements import items_to_acknowledge
from assessment.approval.models import Assessment
from assessment.jobs.runner import run_queued
from assessment.loadings.services import confirm_current

PATH = ["aip", "aip_proposed", "in_progress", "prepared", "submitted", "checked", "approved"]


@contextmanager
def undone():
    """Several cases can share one assessment, if each is rolled back."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


class Flow:
    def __init__(self, world, structure, category=2, *, confirmed=True, **people):
        self.world, self.structure, self.category = world, structure, category
        self.assessor = people.get("assessor", world.assessor)
        self.checker = people.get("checker", world.checker)
        self.approver = people.get("approver", world.approver)
        self.reached = -1
        if confirmed:
            confirm_current(world.approver, world.owner, "Invented documents, for a test")

    @property
    def now(self):
        return Assessment.objects.get(pk=self.pk)

    @property
    def hashes(self):
        return signing.hashes_of(self.now.submission)

    def to(self, stop):
        steps = [self.start, self.propose, self.agree, self.prepare, self.submit, self.check, self.approve]
        while self.reached < PATH.index(stop):
            steps[self.reached + 1]()
            self.reached += 1
        return self.now

    def step(self, service, user, **given):
        return service(user, self.now, **{"version": self.now.version, **given})

    def start(self, **given):
        given = {"category": self.category, "scope": "The deck.", **given}
        self.pk = aips.start(self.assessor, self.structure, **given).pk

    def propose(self):
        self.step(aips.propose_aip, self.assessor)

    def agree(self, conditions="As proposed."):
        self.step(aips.agree_aip, self.approver, conditions=conditions)

    def revise_aip(self, category):
        self.step(aips.save_aip, self.assessor, category=category, scope="The deck, again.")
        self.propose()

    def prepare(self, rating=None, run=True, **given):
        rating = rating or self.world.rate(self.structure, self.assessor)
        reasons = {each.key: f"Covered elsewhere: {each.key}" for each in rating.outcome.not_assessed}
        given = {"conclusions": "It is sound.", "recommendations": "Inspect it.", "reasons": reasons, **given}
        self.step(signing.prepare, self.assessor, rating=rating, **given)
        if run:
            run_queued(heartbeat=False)

    def submit(self):
        self.step(signing.submit, self.assessor, hashes=self.hashes)

    def check(self, user=None):
        self.step(signing.check, user or self.checker, hashes=self.hashes)

    def ticks(self):
        submission = self.now.submission
        return {
            "acknowledged": [i["key"] for i in items_to_acknowledge(submission)],
            "accepted": list(submission.reasons),
        }

    def approve(self, user=None, run=True, **given):
        self.step(signing.approve, user or self.approver, hashes=self.hashes, **self.ticks() | given)
        if run:
            run_queued(heartbeat=False)

    def comment(self, answered=False):
        comment = self.step(checking.add_comment, self.checker, text="Why?", subject="Sagging moment")
        if answered:
            comment = checking.answer_comment(self.assessor, comment, version=1, answer="Because.")
        return comment
