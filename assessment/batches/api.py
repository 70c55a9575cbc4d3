from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.batches import choosing, reading, services
from assessment.batches.models import Batch, Cause, Item, Outcome, Scope
from assessment.core.api import ProblemSerializer, StrictSerializer
from assessment.core.http import actor
from assessment.core.viewsets import Readable, post
from assessment.imports.api import TABLES
from assessment.imports.catalogue import choose_owner
from assessment.ratings.api import DifferenceSerializer


class BatchSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="batch.pk")
    owner = serializers.IntegerField(source="batch.owner_id")
    scope = serializers.ChoiceField(Scope.choices, source="batch.scope")
    note = serializers.CharField(source="batch.note")
    with_pdf = serializers.BooleanField(source="batch.with_pdf")
    requested_by = serializers.CharField(source="batch.requested_by.username")
    created_at = serializers.DateTimeField(source="batch.created_at")
    cancelled_at = serializers.DateTimeField(source="batch.cancelled_at", allow_null=True)
    left_out = serializers.IntegerField(source="batch.left_out", help_text="Beyond the limit of one batch.")
    state = serializers.ChoiceField(["running", "finished", "cancelled"])
    total = serializers.IntegerField()
    done = serializers.IntegerField()
    counts = serializers.DictField(child=serializers.IntegerField(), help_text="Items, by outcome.")
    below_approved = serializers.IntegerField(help_text="Items that rate below their approved capacity.")


class NewBatchSerializer(StrictSerializer):
    owner = serializers.IntegerField(
        required=False, help_text="Needed if you could rerate for more than one."
    )
    scope = serializers.ChoiceField(Scope.choices, default=Scope.OUTDATED.value)
    filters = serializers.DictField(
        child=serializers.CharField(max_length=200),
        required=False,
        help_text="Those of the list of structures, to narrow the scope.",
    )
    structures = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**53),
        required=False,
        max_length=services.LARGEST,
        help_text="Ids, to narrow the scope.",
    )
    note = serializers.CharField(max_length=500, default="", allow_blank=True)
    with_pdf = serializers.BooleanField(default=False)


class BatchItemSerializer(serializers.ModelSerializer):
    reference = serializers.CharField(source="structure.reference")
    outcome = serializers.ChoiceField(Outcome.choices)
    causes = serializers.ListField(child=serializers.ChoiceField(Cause.choices))
    now_fails = serializers.ListField(child=serializers.CharField())
    changes = DifferenceSerializer(many=True, help_text="The first of `change_count`.")
    error = serializers.CharField(source="job.error")
    problems = ProblemSerializer(source="job.problems", many=True)

    class Meta:
        model = Item
        exclude = ["id", "batch", "movement"]


class Batches(Readable):
    """Batches of reratings, newest first, with their progress."""

    queryset = Batch.objects.select_related("requested_by")
    serializer_class = BatchSerializer

    def _progress(self, batch: Batch) -> Any:
        return reading.progress_of(self.user, [batch])[0]

    def get_object(self) -> Any:
        return self._progress(services.get_batch(self.user, self.kwargs["pk"]))

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        return reading.progress_of(self.user, super().paginate_queryset(queryset) or ())

    @extend_schema(request=NewBatchSerializer, responses={202: BatchSerializer})
    def create(self, request: Request) -> Response:
        """Rerate many structures. No approved capacity changes. Poll the batch until it is not `running`."""
        owners, asked = choosing.require_owners(self.user), self.body(NewBatchSerializer)
        owner = choose_owner(owners, asked.pop("owner", None))
        return self.reply(self._progress(services.start(self.user, owner, **asked)), 202)

    @post(None)
    def cancel(self, request: Request, pk: int) -> Response:
        """Stop a batch. The ratings that it has made are kept."""
        return self.reply(self._progress(services.cancel(self.user, services.get_batch(self.user, pk))))


class Items(generics.GenericAPIView):
    queryset = Item.objects.none()
    serializer_class = BatchItemSerializer
    filterset_class = reading.ItemFilter

    def get_queryset(self) -> QuerySet[Item]:
        user = actor(self.request)
        return reading.items(user, services.get_batch(user, self.kwargs["pk"]))


class ItemList(Items, generics.ListAPIView):
    """What moved and why, the worst news first."""


class ItemExport(Items):
    @extend_schema(responses=TABLES, filters=True, operation_id="batches_export")
    def get(self, request: Request, pk: int, extension: str) -> HttpResponse:
        """The same, as `csv` or `xlsx`."""
        batch = services.get_batch(actor(request), pk)
        return reading.export(batch, self.filter_queryset(self.get_queryset()), extension)
