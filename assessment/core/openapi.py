from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse

from assessment.core.api import ErrorSerializer
from assessment.core.http import IDEMPOTENCY_HEADER


class Schema(AutoSchema):
    """Adds the one error shape to every operation, and the idempotency key to every POST."""

    def get_override_parameters(self) -> Any:
        words = (
            "Any text of yours. For 24 hours, the same call with the same key gets the first answer again."
        )
        key = OpenApiParameter(IDEMPOTENCY_HEADER, str, OpenApiParameter.HEADER, description=words)
        return [*super().get_override_parameters(), *([key] if self.method == "POST" else [])]

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        refusal = OpenApiResponse(ErrorSerializer, "Refused: the body says why.")
        return {**super()._get_response_bodies(direction), "4XX": self._get_response_for_code(refusal, "4XX")}
