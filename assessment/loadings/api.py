from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.accounts.access import require_role_in, roles_in
from assessment.accounts.models import Role
from assessment.core.api import StrictSerializer
from assessment.core.viewsets import YAML, Endpoints, Readable, download, post
from assessment.loadings import services, sets
from assessment.loadings.changes import EFFECTS, changes
from assessment.loadings.figures import status_counts
from assessment.loadings.models import Confirmation, LoadingVersion, Withdrawal
from assessment.loadings.views import set_download
from assessment.register.forms import file_content
from assessment.register.models import Structure
from engine.loading import loading_data, loading_from_data

tagged = extend_schema(tags=["loading sets"])


class LoadingWithdrawalSerializer(serializers.ModelSerializer):
    withdrawn_by = serializers.CharField()

    class Meta:
        model = Withdrawal
        fields = ["reason", "withdrawn_by", "withdrawn_at"]


class LoadingConfirmationSerializer(serializers.ModelSerializer):
    confirmed_by = serializers.CharField(source="confirmed_by_name")
    withdrawal = LoadingWithdrawalSerializer(allow_null=True)

    class Meta:
        model = Confirmation
        fields = ["id", "title", "hash", "documents", "confirmed_by", "confirmed_at", "withdrawal"]


class LoadingChangeSerializer(serializers.Serializer):
    place = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()
    effect = serializers.ChoiceField(list(EFFECTS))


class LoadingSummarySerializer(serializers.Serializer):
    number = serializers.IntegerField(help_text="0 is the built-in set.")
    name = serializers.CharField(source="loading.name")
    version = serializers.CharField(source="loading.version")
    hash = serializers.CharField()
    in_use = serializers.BooleanField()
    confirmation = LoadingConfirmationSerializer(allow_null=True)


class LoadingFitSerializer(LoadingSummarySerializer):
    missing_vehicles = serializers.SerializerMethodField(
        help_text="Each vehicle that the set lacks, with the ids of the structures that name it."
    )

    def get_missing_vehicles(self, owned: sets.OwnedSet) -> dict[str, list[int]]:
        seen = set(
            Structure.objects.visible_to(self.context["user"])
            .filter(owner=owned.owner)
            .values_list("pk", flat=True)
        )
        found = services.missing_vehicles(owned)
        return {name: ids for name in found if (ids := [each.pk for each in found[name] if each.pk in seen])}


class LoadingDetailSerializer(LoadingFitSerializer):
    statuses = serializers.SerializerMethodField(help_text="How many figures have each status.")
    changes = serializers.SerializerMethodField(help_text="From the set that it was copied from.")
    loading = serializers.SerializerMethodField()

    def get_statuses(self, owned: sets.OwnedSet) -> dict[str, int]:
        return dict(status_counts(owned.loading))

    @extend_schema_field(LoadingChangeSerializer(many=True))
    def get_changes(self, owned: sets.OwnedSet) -> Any:
        parent = owned.parent_loading
        return LoadingChangeSerializer(changes(parent, owned.loading) if parent else [], many=True).data

    def get_loading(self, owned: sets.OwnedSet) -> dict[str, Any]:
        return loading_data(owned.loading)


class LoadingHashSerializer(StrictSerializer):
    hash = serializers.CharField(help_text="The hash of the set in the path, as you read it.")


class LoadingCopySerializer(LoadingHashSerializer):
    loading = serializers.DictField(required=False, help_text="The whole corrected set.")
    file = serializers.FileField(required=False, help_text="Or the same as YAML or JSON.")
    note = serializers.CharField(max_length=500, allow_blank=True, default="")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if bool(attrs.get("loading")) == ("file" in attrs):
            raise serializers.ValidationError("Give one of loading and file.")
        return attrs


class LoadingConfirmSerializer(LoadingHashSerializer):
    documents = serializers.CharField(max_length=1000)


class LoadingWithdrawSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=1000)


@tagged
class Sets(Readable):
    """An owner's loading sets. Another organisation that works on its structures sees the one in use."""

    queryset = LoadingVersion.objects.none()
    serializer_class, summary_class = LoadingDetailSerializer, LoadingSummarySerializer
    filter_backends = ()
    lookup_url_kwarg = "number"

    def get_queryset(self) -> Any:
        return sets.sets_seen_by(self.user, sets.get_owner(self.user, self.kwargs["owner_pk"]))

    def get_object(self, *roles: Role) -> sets.OwnedSet:
        owned = sets.get_set(self.user, **self.kwargs)
        if roles:
            require_role_in(self.user, owned.owner, *roles)
        return owned

    @download(YAML)
    def file(self, request: Request, owner_pk: int, number: int) -> HttpResponse:
        """One set, as YAML."""
        return set_download(self.get_object())

    @post(LoadingCopySerializer, {201: LoadingDetailSerializer})
    def copy(self, request: Request, owner_pk: int, number: int) -> Response:
        """Save a corrected copy. A changed figure needs a new source, or the status `corrected`."""
        parent, sent = self.get_object(*sets.EDITORS), self.body(LoadingCopySerializer)
        options = {"parent_hash": sent["hash"], "note": sent["note"]}
        if "file" in sent:
            saved = services.save_file(self.user, parent, file_content(sent["file"]), **options)
        else:
            saved = services.save_set(self.user, parent, loading_from_data(sent["loading"]), **options)
        return self.reply(saved, 201)

    @post(LoadingHashSerializer, serializer_class=LoadingFitSerializer)
    def choose(self, request: Request, owner_pk: int, number: int) -> Response:
        """Rate the owner's structures with this set."""
        owned = self.get_object(*sets.CHOOSERS)
        services.choose_set(self.user, owned, seen_hash=self.body(LoadingHashSerializer)["hash"])
        return self.reply(owned)

    @post(LoadingConfirmSerializer, {201: LoadingConfirmationSerializer})
    def confirm(self, request: Request, owner_pk: int, number: int) -> Response:
        """Confirm the set. The answer is 409 if `hash` is not its hash."""
        owned, sent = self.get_object(*sets.CONFIRMERS), self.body(LoadingConfirmSerializer)
        made = services.confirm_set(self.user, owned, seen_hash=sent["hash"], documents=sent["documents"])
        return Response(LoadingConfirmationSerializer(made).data, 201)


@tagged
class Confirmations(mixins.ListModelMixin, Endpoints):
    """An owner's confirmations, newest first, withdrawn ones included."""

    queryset = Confirmation.objects.none()
    serializer_class = LoadingConfirmationSerializer

    def get_queryset(self) -> QuerySet[Confirmation]:
        owner = sets.get_owner(self.user, self.kwargs["owner_pk"])
        rows = owner.loading_confirmations.select_related("withdrawal__withdrawn_by").defer("data")
        return rows if roles_in(self.user, owner) else rows.filter(hash=sets.current_set(owner).hash)

    @post(LoadingWithdrawSerializer)
    def withdraw(self, request: Request, owner_pk: int, pk: int) -> Response:
        """Withdraw a confirmation."""
        owner = sets.get_owner(self.user, owner_pk)
        require_role_in(self.user, owner, *sets.CONFIRMERS)
        confirmation = get_object_or_404(owner.loading_confirmations, pk=pk)
        services.withdraw_confirmation(self.user, confirmation, **self.body(LoadingWithdrawSerializer))
        return self.reply(confirmation)
