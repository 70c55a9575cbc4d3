"""How a table is to be read, as the API takes it."""

from typing import Any

from rest_framework import serializers

from assessment.core.api import StrictSerializer


class ImportChoicesField(serializers.JSONField):
    """An object of short texts. In a multipart request it arrives as JSON."""

    def to_internal_value(self, data: Any) -> Any:
        given = super().to_internal_value(data)
        texts = [*given, *given.values()] if isinstance(given, dict) else [None]
        if len(texts) > 400 or not all(
            isinstance(t, str) and len(t) <= 300 and t.isprintable() for t in texts
        ):
            raise serializers.ValidationError(
                'Expected an object of short texts, such as {"sheet": "Cores"}.'
            )
        return given


class ImportChoicesSerializer(StrictSerializer):
    columns = ImportChoicesField(
        required=False, help_text='By field: a heading, `column B`, or "" to leave the field unread.'
    )
    answers = ImportChoicesField(required=False, help_text="By question; also `sheet` and `header_row`.")
