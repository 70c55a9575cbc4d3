from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, parsers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.views import APIView

from assessment.core.http import actor
from assessment.imports import exports, serializers, services
from assessment.imports.catalogue import subject_named
from assessment.imports.forms import file_content
from assessment.imports.models import Import
from assessment.imports.views import problems_download
from assessment.register.access import get_structure
from assessment.tables import CONTENT_TYPES, Choices

TABLES = {(200, media_type.partition(";")[0]): OpenApiTypes.BINARY for media_type in CONTENT_TYPES.values()}
TABLE_NAME = [
    OpenApiParameter("kind", str, "path", description=", ".join(Import.Kind.values)),
    OpenApiParameter("extension", str, "path", description=" or ".join(CONTENT_TYPES)),
]
NOW_OR_QUEUED = {200: serializers.ImportSerializer, 202: serializers.ImportSerializer}


def _given(serializer: type[Serializer], data: Any) -> dict[str, Any]:
    given = serializer(data=data)
    given.is_valid(raise_exception=True)
    return given.validated_data


def _answer(record: Import, status: int = 200) -> Response:
    return Response(serializers.ImportSerializer(record).data, 202 if record.state == "working" else status)


class OwnImports(generics.GenericAPIView):
    queryset = Import.objects.none()
    serializer_class = serializers.ImportSerializer

    def get_queryset(self) -> QuerySet[Import]:
        return Import.objects.visible_to(actor(self.request)).select_related("job")


class ImportList(OwnImports, generics.ListAPIView):
    """Your uploads, newest first."""

    serializer_class = serializers.ImportSummarySerializer
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(
        request=serializers.NewImportSerializer,
        responses={201: serializers.ImportSerializer, 202: serializers.ImportSerializer},
    )
    def post(self, request: Request) -> Response:
        """Upload a table and preview it; nothing is imported yet. A large file is read by a job (202)."""
        given = _given(serializers.NewImportSerializer, request.data)
        record = services.upload(
            actor(request),
            given["kind"],
            given["file"].name,
            file_content(given["file"]),
            owner=given.get("owner"),
            structure=get_structure(actor(request), given["structure"]) if "structure" in given else None,
            choices=Choices(given.get("answers", {}), given.get("columns", {})),
        )
        return _answer(record, 201)


class ImportDetail(OwnImports, generics.RetrieveAPIView):
    """An upload, with its preview: matches, questions, counts, the first problems and a sample of rows."""

    @extend_schema(request=serializers.ImportEditSerializer, responses=NOW_OR_QUEUED)
    def patch(self, request: Request, pk: int) -> Response:
        """Replace `columns`, `answers` or both, and preview the file again."""
        record, given = self.get_object(), _given(serializers.ImportEditSerializer, request.data)
        choices = {"columns": record.columns, "answers": record.answers, **given}
        return _answer(services.choose(actor(request), record, **choices))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Discard an upload that has not been saved."""
        services.discard(actor(request), self.get_object())
        return Response(status=204)


class ImportSave(OwnImports):
    @extend_schema(request=serializers.ImportSaveSerializer, responses=NOW_OR_QUEUED)
    def post(self, request: Request, pk: int) -> Response:
        """Save every row or none, or only the good rows. Many rows are saved by a job (202)."""
        record, given = self.get_object(), _given(serializers.ImportSaveSerializer, request.data)
        return _answer(services.save(actor(request), record, **given))


class ImportProblems(OwnImports):
    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> FileResponse:
        """Every problem and warning, by row and column. With none, the answer is 404."""
        return problems_download(self.get_object())


class ImportTemplate(APIView):
    @extend_schema(parameters=TABLE_NAME, responses=TABLES, tags=["imports"], operation_id="imports_template")
    def get(self, request: Request, kind: str, extension: str) -> HttpResponse:
        """A blank table to fill in."""
        return exports.table_download(subject_named(kind), "template", None, extension)


class Export(APIView):
    @extend_schema(
        parameters=[*TABLE_NAME, serializers.ExportQuerySerializer],
        responses=TABLES,
        tags=["imports"],
        operation_id="export",
    )
    def get(self, request: Request, kind: str, extension: str) -> HttpResponse:
        """One owner's records, or one structure's, as a table that imports again."""
        given = _given(serializers.ExportQuerySerializer, request.query_params)
        structure = get_structure(actor(request), given["structure"]) if "structure" in given else None
        title, structures = exports.exported(actor(request), given.get("owner"), structure)
        return exports.table_download(subject_named(kind), title, structures, extension)
