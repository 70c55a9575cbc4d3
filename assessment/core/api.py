"""The API's conventions: JSON in and out, pagination, and one error shape."""

from collections.abc import Iterable, Iterator, Mapping
from typing import IO, Any

import django_filters
from django import forms
from django.conf import settings
from django.core.exceptions import PermissionDenied, RequestDataTooBig, ValidationError
from django.http import Http404
from rest_framework import exceptions, negotiation, pagination, parsers, serializers
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.core.errors import Conflict, problems_of
from assessment.core.throttling import TooMany
from assessment.core.views import error_body
from engine.errors import InputError, Path, Problem


class Pagination(pagination.PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500


class AlwaysJSON(negotiation.DefaultContentNegotiation):
    """A client that accepts only PDF or YAML still gets its download, and errors as JSON."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class JSONParser(parsers.JSONParser):
    """Refuses a body that is too long or too deep."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        length = str((parser_context or {})["request"].META.get("CONTENT_LENGTH"))
        if length.isdigit() and int(length) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise RequestDataTooBig
        try:
            return super().parse(stream, media_type, parser_context)
        except RecursionError:
            raise exceptions.ParseError("The JSON is nested too deeply.") from None


class StrictSerializer(serializers.Serializer):
    """Input in which a misspelt or read-only key is an error, not something to ignore."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            known = [name for name, field in self.fields.items() if not field.read_only]
            if unknown := [key for key in data if key not in known]:
                message = f"Unknown field. Expected any of: {', '.join(known)}."
                raise serializers.ValidationError({key: [message] for key in unknown})
        return super().to_internal_value(data)


def given(shape: type[serializers.Serializer], data: Any, **options: Any) -> dict[str, Any]:
    """A body or a query, once it is valid."""
    serializer = shape(data=data, **options)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


class WholeNumberFilter(django_filters.NumberFilter):
    field_class = forms.IntegerField


class IdFilter(WholeNumberFilter):
    """Takes any id, so that the answer never shows whether someone else's record exists."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(min_value=1, max_value=2**53, **kwargs)


class ProblemSerializer(serializers.Serializer):
    field = serializers.CharField(allow_blank=True, help_text="Such as `sections.strip.bars[0].depth_mm`.")
    line = serializers.IntegerField(allow_null=True, help_text="The line of an uploaded file.")
    message = serializers.CharField()


class ErrorDetailSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = serializers.CharField()
    problems = ProblemSerializer(many=True)


class ErrorSerializer(serializers.Serializer):
    error = ErrorDetailSerializer()


def _flatten(detail: Any, path: Path = ()) -> Iterator[Problem]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _flatten(inner, path if key in ("non_field_errors", "__all__") else (*path, key))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else (*path, index))
    else:
        yield Problem(str(detail), path)


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    invalid = "The input has problems, and nothing was saved."
    if isinstance(error, InputError | ValidationError):
        return Response(error_body("invalid", invalid, problems_of(error)), 400)
    if isinstance(error, exceptions.ValidationError):
        return Response(error_body("invalid", invalid, list(_flatten(error.detail))), 400)
    if isinstance(error, Conflict):
        return Response(error_body(error.code, str(error)), 409)
    if isinstance(error, Http404):
        error = exceptions.NotFound("There is nothing here, or it is not shared with you.")
    if isinstance(error, PermissionDenied):
        error = exceptions.PermissionDenied(str(error) or None)
    if not isinstance(error, exceptions.APIException):
        return None
    headers = {"WWW-Authenticate": "Bearer"} if error.status_code == 401 else {}
    if isinstance(error, TooMany):
        headers["Retry-After"] = str(error.seconds)
    return Response(error_body(error.default_code, str(error.detail)), error.status_code, headers=headers)
