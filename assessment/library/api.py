"""Endpoints for the library. Each calls the service that the pages call."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.core.api import StrictSerializer, given
from assessment.core.viewsets import Readable, post
from assessment.library import services, uploads
from assessment.library.models import Entry, libraries_seen_by
from assessment.library.outline import read_outline
from assessment.register.access import get_structure
from engine.errors import InputError, Problem


class LibrarySummarySerializer(serializers.ModelSerializer):
    created_by = serializers.CharField(source="created_by.username")
    kind = serializers.CharField(help_text="`bridge`, `section` or `outline`.")

    class Meta:
        model = Entry
        fields = ["id", "owner", "kind", "name", "note", "is_invented", "created_by", "created_at"]


class LibraryEntrySerializer(LibrarySummarySerializer):
    data = serializers.DictField(help_text="A bridge file or, for an outline, a shape.")  # type: ignore[assignment]

    class Meta(LibrarySummarySerializer.Meta):
        fields = [*LibrarySummarySerializer.Meta.fields, "data"]


class LibraryNameSerializer(StrictSerializer):
    name = serializers.CharField(max_length=100)
    note = serializers.CharField(max_length=500, allow_blank=True, required=False)


class NewLibraryEntrySerializer(LibraryNameSerializer):
    structure = serializers.IntegerField(min_value=0, max_value=2**31 - 1)
    section = serializers.CharField(required=False, max_length=100, help_text="Else the whole model.")
    figures = serializers.DictField(
        child=serializers.CharField(max_length=60),
        required=False,
        help_text="The design's value for each tested strength and measured depth. A refusal names their keys.",
    )


class NewOutlineSerializer(LibraryNameSerializer):
    owner = serializers.IntegerField(min_value=0, max_value=2**31 - 1)
    file = serializers.FileField(help_text="A DXF drawing.")
    unit = serializers.CharField(
        required=False, help_text="`mm`, `cm`, `m`, `in` or `ft`. Else the drawing's."
    )
    outline = serializers.CharField(required=False, help_text="If there are several. A refusal lists them.")
    voids = serializers.CharField(required=False, help_text="`all`, `none` or `layer NAME`.")


class OutlineAddedSerializer(serializers.Serializer):
    entry = LibraryEntrySerializer()
    notices = serializers.ListField(child=serializers.CharField(), help_text="What was left out.")


class LibraryCopySerializer(StrictSerializer):
    structure = serializers.IntegerField(min_value=0, max_value=2**31 - 1)
    based_on = serializers.IntegerField(
        min_value=0, max_value=2**31 - 1, help_text="The number of the current revision, or 0."
    )


class LibraryCopiedSerializer(serializers.Serializer):
    revision = serializers.IntegerField(help_text="The number of the model's current revision.")
    notices = serializers.ListField(child=serializers.CharField())


@extend_schema(tags=["library"])
class Entries(Readable):
    """Owners' designs, sections and outlines."""

    queryset = Entry.objects.select_related("created_by")
    serializer_class = LibraryEntrySerializer
    summary_class = LibrarySummarySerializer

    @extend_schema(request=NewLibraryEntrySerializer, responses={201: LibraryEntrySerializer})
    def create(self, request: Request) -> Response:
        """Add a structure's current model, or one section of it, to its owner's library."""
        sent = self.body(NewLibraryEntrySerializer)
        structure = get_structure(self.user, sent.pop("structure"))
        return self.reply(services.add_from_model(self.user, structure, **sent), 201)

    @extend_schema(request=LibraryNameSerializer)
    def partial_update(self, request: Request, pk: int) -> Response:
        """Change its name or note."""
        entry = self.get_object()
        sent = given(LibraryNameSerializer, request.data, partial=True)
        return self.reply(services.describe_entry(self.user, entry, **sent))

    def destroy(self, request: Request, pk: int) -> Response:
        """Models that were copied from it are unchanged."""
        services.remove_entry(self.user, self.get_object())
        return Response(status=204)

    @post(NewOutlineSerializer, {201: OutlineAddedSerializer}, detail=False, parser_classes=[MultiPartParser])
    def outlines(self, request: Request) -> Response:
        """Add an outline from a drawing."""
        sent = self.body(NewOutlineSerializer)
        owner = get_object_or_404(libraries_seen_by(self.user), pk=sent["owner"])
        services.require_may_add(self.user, owner)
        found = read_outline(uploads.content_of(sent["file"]), sent)
        if not found.shape:
            asked = [
                Problem(
                    " ".join([each.text, *(f"`{k}`: {v}." for k, v in each.options.items())]), (each.key,)
                )
                for each in found.questions
                if not each.answer
            ]
            raise InputError(asked or [Problem(found.problem, ("file",))])
        entry = services.add_outline(
            self.user, owner, found.shape, name=sent["name"], note=sent.get("note", "")
        )
        return Response(OutlineAddedSerializer({"entry": entry, "notices": found.notes}).data, 201)

    @post(LibraryCopySerializer, LibraryCopiedSerializer)
    def copy(self, request: Request, pk: int) -> Response:
        """Save a new revision of a structure's model: this whole bridge, or the model with this section added."""
        entry, sent = self.get_object(), self.body(LibraryCopySerializer)
        structure = get_structure(self.user, sent["structure"])
        revision, notices = services.copy_entry(self.user, entry, structure, based_on=sent["based_on"])
        return Response({"revision": revision.number, "notices": notices})
