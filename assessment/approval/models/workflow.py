"""An assessment, and the records that it gathers. Whatever is agreed or signed is append-only."""

from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from assessment.accounts.models import Organisation, User
from assessment.core.models import AppendOnly, ExactJSONField
from assessment.jobs.models import Job
from assessment.ratings.models import Rating
from assessment.register.models import Structure, sight_of


class State(models.TextChoices):
    AIP = "aip", "AIP in draft"
    AIP_PROPOSED = "aip_proposed", "AIP proposed"
    IN_PROGRESS = "in_progress", "In progress"
    SUBMITTED = "submitted", "Submitted"
    CHECKED = "checked", "Checked"
    RETURNED = "returned", "Returned"
    APPROVED = "approved", "Approved"
    WITHDRAWN = "withdrawn", "Withdrawn"
    SUPERSEDED = "superseded", "Superseded"


OPEN = (State.AIP, State.AIP_PROPOSED, State.IN_PROGRESS, State.SUBMITTED, State.CHECKED, State.RETURNED)
HANDED_IN = (State.SUBMITTED, State.CHECKED)


class Category(models.IntegerChoices):
    ZERO = 0, "0: no AIP; checked by another engineer"
    ONE = 1, "1: checked by another engineer"
    TWO = 2, "2: checked by an independent team"
    THREE = 3, "3: checked by a separate organisation"


class AssessmentQuerySet(models.QuerySet["Assessment"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(sight_of(user, structure="structure"))

    def open(self) -> Self:
        return self.filter(state__in=OPEN)


class Assessment(models.Model):
    structure = models.ForeignKey(Structure, models.PROTECT, related_name="assessments")
    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="assessments")
    number = models.PositiveIntegerField(help_text="Counts this structure's assessments.")
    state = models.CharField(max_length=12, choices=State, default=State.AIP)
    category = models.PositiveSmallIntegerField(choices=Category, help_text="That of the latest AIP.")
    check_category = models.PositiveSmallIntegerField(
        default=0, help_text="The highest category that has been agreed, which sets who may check."
    )
    version = models.PositiveIntegerField(default=0, help_text="Rises with each step. Send it with the next.")
    submission = models.ForeignKey("Submission", models.PROTECT, null=True, blank=True, related_name="+")
    job = models.ForeignKey(
        Job, models.PROTECT, null=True, blank=True, related_name="+", help_text="The latest to write a PDF."
    )
    needs_recall = models.BooleanField(
        default=False, help_text="Something has changed since it was submitted, so nobody can sign it."
    )
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)

    objects = AssessmentQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["owner", "state"]), models.Index(fields=["state", "updated_at"])]
        constraints = [
            models.UniqueConstraint(fields=["structure", "number"], name="one_assessment_a_number"),
            models.UniqueConstraint(
                fields=["structure"],
                condition=Q(state__in=[s.value for s in OPEN]),
                name="one_open_assessment",
            ),
            models.UniqueConstraint(
                fields=["structure"], condition=Q(state="approved"), name="one_approved_assessment"
            ),
        ]

    def __str__(self) -> str:
        return f"Assessment {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("approval:detail", args=[self.pk])

    @property
    def aip(self) -> "Aip":
        return self.aips.latest("number")

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    @property
    def all_comments(self) -> "models.QuerySet[Comment]":
        """Its own, and any that were raised on it and have passed to a later assessment."""
        return Comment.objects.filter(Q(assessment=self) | Q(submission__assessment=self))


class Aip(AppendOnly):
    """One revision of an Approval in Principle. For category 0 it holds only the category and scope."""

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="aips")
    number = models.PositiveIntegerField()
    category = models.PositiveSmallIntegerField(choices=Category)
    scope = models.TextField(blank=True)
    terms = ExactJSONField(default=list, help_text="Methods, strengths and loading.")
    departures = models.TextField(blank=True, help_text="From the standards, one to a line.")
    model = ExactJSONField(default=dict, help_text="The bridge file at the time, if there was one.")
    loading = ExactJSONField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["assessment", "number"], name="one_aip_a_number")]

    def __str__(self) -> str:
        return f"AIP revision {self.number}"

    @property
    def agreed(self) -> "Agreement | None":
        return getattr(self, "agreement", None)


class Agreement(AppendOnly):
    aip = models.OneToOneField(Aip, models.PROTECT, related_name="agreement")
    approver = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    conditions = models.TextField(blank=True)
    agreed_on = models.DateField()
    expires_on = models.DateField(null=True, blank=True, help_text="The last day. None for category 0.")

    def __str__(self) -> str:
        return f"Agreement of {self.aip}"

    @property
    def has_expired(self) -> bool:
        return self.expires_on is not None and self.expires_on < timezone.localdate()


class Submission(AppendOnly):
    """One revision of the report: a rating and the assessor's words. It is what people sign."""

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="submissions")
    number = models.PositiveIntegerField()
    aip = models.ForeignKey(Aip, models.PROTECT, related_name="+")
    rating = models.ForeignKey(Rating, models.PROTECT, related_name="submissions")
    conclusions = models.TextField()
    recommendations = models.TextField(blank=True)
    reasons = ExactJSONField(default=dict, help_text="Why each check was not assessed, by its key.")
    items = ExactJSONField(default=list, help_text="What the approver has to acknowledge.")
    details = ExactJSONField(help_text="The register's entry at the time.")
    authors = ExactJSONField(help_text="Whose work it is, and where they stood at the time.")
    prepared_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["assessment", "number"], name="one_report_a_number")]

    def __str__(self) -> str:
        return f"Revision {self.number}"

    def document(self, kind: str) -> "Document | None":
        return next((each for each in self.documents.all() if each.kind == kind), None)

    @property
    def draft(self) -> "Document | None":
        return self.document(Document.Kind.DRAFT)

    @property
    def approved(self) -> "Document | None":
        return self.document(Document.Kind.APPROVED)


class Document(AppendOnly):
    """A stored PDF. The row exists only once the whole file does."""

    class Kind(models.TextChoices):
        DRAFT = "draft", "For signature"
        APPROVED = "approved", "Approved"

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="documents")
    kind = models.CharField(max_length=10, choices=Kind)
    file = models.FileField(max_length=200)
    hash = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["submission", "kind"], name="one_pdf_of_a_kind")]

    def __str__(self) -> str:
        return f"{self.submission}, {self.get_kind_display().lower()}"


class Signature(AppendOnly):
    class Role(models.TextChoices):
        ASSESSOR = "assessor", "Assessor"
        CHECKER = "checker", "Checker"
        APPROVER = "approver", "Approver"

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="signatures")
    role = models.CharField(max_length=10, choices=Role)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    organisation = models.CharField(max_length=200)
    team = models.CharField(max_length=100, blank=True)
    signed_at = models.DateTimeField(default=timezone.now)
    input_hash = models.CharField(max_length=64)
    result_hash = models.CharField(max_length=64)
    pdf_hash = models.CharField(max_length=64)
    acknowledged = ExactJSONField(default=list, help_text="The approver's: keys of the items.")
    accepted = ExactJSONField(default=list, help_text="The approver's: keys of the reasons.")
    review_on = models.DateField(null=True, blank=True, help_text="The approver's.")
    check_items = ExactJSONField(
        null=True,
        blank=True,
        help_text="The approver's: what the independent models showed, and why each was overruled.",
    )

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["submission", "role"], name="one_signature_a_role"),
            models.UniqueConstraint(fields=["submission", "user"], name="one_signature_a_person"),
        ]

    def __str__(self) -> str:
        return f"{self.name}, as {self.role}"


class Comment(models.Model):
    """One that is still open when its assessment is withdrawn passes to the next."""

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="comments")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="comments")
    subject = models.CharField(max_length=200, blank=True, help_text="The check that it is about.")
    text = models.TextField()
    raised_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    raised_at = models.DateTimeField(default=timezone.now)
    answer = models.TextField(blank=True)
    answered_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    answered_at = models.DateTimeField(null=True, blank=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    closed_at = models.DateTimeField(null=True, blank=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.subject or "General"


class CheckModel(AppendOnly):
    """A checker's own model. Its rating is `job.rating`, once the job has finished."""

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="check_models")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="check_models")
    job = models.OneToOneField(Job, models.PROTECT, related_name="check_model")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    note = models.CharField(max_length=500, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Independent model by {self.author}"

    def get_absolute_url(self) -> str:
        return reverse("approval:check_model", args=[self.pk])

    @property
    def rating(self) -> Rating | None:
        return getattr(self.job, "rating", None)


class SetAside(AppendOnly):
    """A checker's statement that an independent model is wrong, or no longer applies."""

    model = models.OneToOneField(CheckModel, models.PROTECT, related_name="set_aside")
    reason = models.TextField()
    checker = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.model}, set aside"


class Step(AppendOnly):
    """One line of an assessment's history."""

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="steps")
    action = models.CharField(max_length=20)
    state = models.CharField(max_length=12, choices=State, help_text="The state that it left things in.")
    summary = models.CharField(max_length=200)
    note = models.TextField(blank=True)
    aip = models.ForeignKey(Aip, models.PROTECT, related_name="steps")
    actor = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.summary

    @property
    def is_setback(self) -> bool:
        return self.action in ("return_aip", "return", "recall", "withdraw", "revoke", "supersede")
