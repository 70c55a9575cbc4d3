from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiResponse

from assessment.core.api import ErrorSerializer


class Schema(AutoSchema):
    """Adds the one error shape to every operation."""

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        refusal = OpenApiResponse(ErrorSerializer, "Refused: the body says why.")
        return {**super()._get_response_bodies(direction), "4XX": self._get_response_for_code(refusal, "4XX")}
