"""What every subject's endpoints share: Django REST framework's view sets and router, over the rows one may see."""

from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, routers, viewsets
from rest_framework.decorators import action
from rest_framework.fields import empty
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer, Serializer

from assessment.core.api import given
from assessment.core.http import actor
from assessment.core.users import User

Decorator = Callable[[Callable[..., Any]], Any]
PDF, YAML = "application/pdf", "application/yaml"


class Endpoints(viewsets.GenericViewSet):
    """One kind of record. They only read: a change is made by calling a service."""

    lookup_value_converter = "int"
    #: For the list, if it shows less.
    summary_class: type[BaseSerializer] | None = None

    @property
    def user(self) -> User:
        return actor(self.request)

    def get_queryset(self) -> QuerySet[Any]:
        rows: Any = super().get_queryset()
        return rows.visible_to(self.user)

    def get_object(self) -> Any:
        """A list's filters do not apply to one record."""
        return get_object_or_404(self.get_queryset(), pk=self.kwargs[self.lookup_url_kwarg or "pk"])

    def get_serializer_class(self) -> type[BaseSerializer]:
        return (self.action == "list" and self.summary_class) or super().get_serializer_class()

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "user": getattr(self.request, "user", None)}

    def body(self, shape: type[Serializer]) -> dict[str, Any]:
        return given(shape, self.request.data)

    def reply(self, record: Any, status: int = 200) -> Response:
        return Response(self.get_serializer(record).data, status)


class Readable(mixins.ListModelMixin, mixins.RetrieveModelMixin, Endpoints):
    pass


def post(body: Any, responses: Any = empty, *, detail: bool = True, **options: Any) -> Decorator:
    """A POST to one record. Unless `responses` says otherwise, it answers with that record."""
    described = extend_schema(request=body, responses=responses)
    return lambda method: described(action(["post"], detail, **options)(method))


def download(media_type: str, **options: Any) -> Decorator:
    """A GET of one of a record's files."""
    kind = OpenApiTypes.STR if media_type == YAML else OpenApiTypes.BINARY
    described = extend_schema(responses={(200, media_type): kind})
    return lambda method: described(action(["get"], True, **options)(method))


def routes(**named: tuple[str, type[Endpoints]]) -> list[Any]:
    """The paths of view sets, each under its prefix. `job=("jobs", Jobs)` names them `job-list` and so on."""
    router = routers.SimpleRouter(use_regex_path=False)
    for name, (prefix, endpoints) in named.items():
        router.register(prefix, endpoints, name)
    return router.urls
