from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.accounts.access import require_role_in, roles_in
from assessment.accounts.models import Role
from assessment.core.api import StrictSerializer
from assessment.core.http import actor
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


def _set(request: Request, owner_pk: int, number: int, *roles: Role) -> sets.OwnedSet:
    owned = sets.get_set(actor(request), owner_pk, number)
    if roles:
        require_role_in(actor(request), owned.owner, *roles)
    return owned


def _given(request: Request, serializer: type[StrictSerializer]) -> dict[str, Any]:
    given = serializer(data=request.data)
    given.is_valid(raise_exception=True)
    return given.validated_data


@tagged
class SetList(generics.ListAPIView):
    """An owner's loading sets. Another organisation that works on its structures sees the one in use."""

    queryset = LoadingVersion.objects.none()
    serializer_class = LoadingSummarySerializer
    filter_backends = ()

    def get_queryset(self) -> Any:
        user = actor(self.request)
        return sets.sets_seen_by(user, sets.get_owner(user, self.kwargs["owner_pk"]))


@tagged
class SetDetail(APIView):
    @extend_schema(responses=LoadingDetailSerializer)
    def get(self, request: Request, owner_pk: int, number: int) -> Response:
        """One set, with its figures."""
        return Response(
            LoadingDetailSerializer(_set(request, owner_pk, number), context={"user": actor(request)}).data
        )


@tagged
class SetFile(APIView):
    @extend_schema(responses={(200, "application/yaml"): OpenApiTypes.STR})
    def get(self, request: Request, owner_pk: int, number: int) -> HttpResponse:
        """One set, as YAML."""
        return set_download(_set(request, owner_pk, number))


@tagged
class SetCopy(APIView):
    @extend_schema(request=LoadingCopySerializer, responses={201: LoadingDetailSerializer})
    def post(self, request: Request, owner_pk: int, number: int) -> Response:
        """Save a corrected copy. A changed figure needs a new source, or the status `corrected`."""
        parent, user = _set(request, owner_pk, number, *sets.EDITORS), actor(request)
        given = _given(request, LoadingCopySerializer)
        options = {"parent_hash": given["hash"], "note": given["note"]}
        if "file" in given:
            saved = services.save_file(user, parent, file_content(given["file"]), **options)
        else:
            saved = services.save_set(user, parent, loading_from_data(given["loading"]), **options)
        return Response(LoadingDetailSerializer(saved, context={"user": user}).data, 201)


@tagged
class SetChoose(APIView):
    @extend_schema(request=LoadingHashSerializer, responses=LoadingFitSerializer)
    def post(self, request: Request, owner_pk: int, number: int) -> Response:
        """Rate the owner's structures with this set."""
        owned = _set(request, owner_pk, number, *sets.CHOOSERS)
        services.choose_set(actor(request), owned, seen_hash=_given(request, LoadingHashSerializer)["hash"])
        return Response(LoadingFitSerializer(owned, context={"user": actor(request)}).data)


@tagged
class SetConfirm(APIView):
    @extend_schema(request=LoadingConfirmSerializer, responses={201: LoadingConfirmationSerializer})
    def post(self, request: Request, owner_pk: int, number: int) -> Response:
        """Confirm the set. The answer is 409 if `hash` is not its hash."""
        owned = _set(request, owner_pk, number, *sets.CONFIRMERS)
        given = _given(request, LoadingConfirmSerializer)
        made = services.confirm_set(
            actor(request), owned, seen_hash=given["hash"], documents=given["documents"]
        )
        return Response(LoadingConfirmationSerializer(made).data, 201)


@tagged
class ConfirmationList(generics.ListAPIView):
    """An owner's confirmations, newest first, withdrawn ones included."""

    queryset = Confirmation.objects.none()
    serializer_class = LoadingConfirmationSerializer

    def get_queryset(self) -> QuerySet[Confirmation]:
        owner = sets.get_owner(actor(self.request), self.kwargs["owner_pk"])
        rows = owner.loading_confirmations.select_related("withdrawal__withdrawn_by").defer("data")
        return (
            rows if roles_in(actor(self.request), owner) else rows.filter(hash=sets.current_set(owner).hash)
        )


@tagged
class ConfirmationWithdraw(APIView):
    @extend_schema(request=LoadingWithdrawSerializer, responses=LoadingConfirmationSerializer)
    def post(self, request: Request, owner_pk: int, pk: int) -> Response:
        """Withdraw a confirmation."""
        owner = sets.get_owner(actor(request), owner_pk)
        require_role_in(actor(request), owner, *sets.CONFIRMERS)
        confirmation = get_object_or_404(owner.loading_confirmations, pk=pk)
        reason = _given(request, LoadingWithdrawSerializer)["reason"]
        services.withdraw_confirmation(actor(request), confirmation, reason)
        return Response(LoadingConfirmationSerializer(confirmation).data)
