from django.http import FileResponse, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import UnsupportedMediaType
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessment.core.api import given
from assessment.core.http import actor
from assessment.core.viewsets import Readable, download, post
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


class Imports(Readable):
    """Your uploads, newest first. One by itself has its preview: matches, questions, counts, problems and rows."""

    queryset = Import.objects.select_related("job")
    serializer_class, summary_class = serializers.ImportSerializer, serializers.ImportSummarySerializer

    def reply(self, record: Import, status: int = 200) -> Response:
        return super().reply(record, 202 if record.state == "working" else status)

    @extend_schema(
        request={"multipart/form-data": serializers.NewImportSerializer},
        responses={201: serializer_class, 202: serializer_class},
    )
    def create(self, request: Request) -> Response:
        """Upload a table and preview it; nothing is imported yet. A large file is read by a job (202)."""
        if request.content_type.startswith("application/json"):
            raise UnsupportedMediaType(request.content_type)
        sent = self.body(serializers.NewImportSerializer)
        record = services.upload(
            self.user,
            sent["kind"],
            sent["file"].name,
            file_content(sent["file"]),
            owner=sent.get("owner"),
            structure=get_structure(self.user, sent["structure"]) if "structure" in sent else None,
            choices=Choices(sent.get("answers", {}), sent.get("columns", {})),
        )
        return self.reply(record, 201)

    @extend_schema(request=serializers.ImportEditSerializer, responses=NOW_OR_QUEUED)
    def partial_update(self, request: Request, pk: int) -> Response:
        """Replace `columns`, `answers` or both, and preview the file again."""
        record, sent = self.get_object(), self.body(serializers.ImportEditSerializer)
        choices = {"columns": record.columns, "answers": record.answers, **sent}
        return self.reply(services.choose(self.user, record, **choices))

    def destroy(self, request: Request, pk: int) -> Response:
        """Discard an upload that has not been saved."""
        services.discard(self.user, self.get_object())
        return Response(status=204)

    @post(serializers.ImportSaveSerializer, NOW_OR_QUEUED)
    def save(self, request: Request, pk: int) -> Response:
        """Save every row or none, or only the good rows. Many rows are saved by a job (202)."""
        record, sent = self.get_object(), self.body(serializers.ImportSaveSerializer)
        return self.reply(services.save(self.user, record, **sent))

    @download("text/csv")
    def problems(self, request: Request, pk: int) -> FileResponse:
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
        asked = given(serializers.ExportQuerySerializer, request.query_params)
        structure = get_structure(actor(request), asked["structure"]) if "structure" in asked else None
        title, structures = exports.exported(actor(request), asked.get("owner"), structure)
        return exports.table_download(subject_named(kind), title, structures, extension)
