from rest_framework import serializers

from assessment.core.api import StrictSerializer
from assessment.core.table_choices import ImportChoicesSerializer
from assessment.imports.models import Import


class NewImportSerializer(ImportChoicesSerializer):
    kind = serializers.ChoiceField(Import.Kind.choices)
    file = serializers.FileField()
    owner = serializers.IntegerField(
        required=False, help_text="Needed if you could import for more than one."
    )
    structure = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=2**53,
        help_text="For evidence in a file that names no structure.",
    )


class ImportEditSerializer(ImportChoicesSerializer):
    version = serializers.IntegerField()


class ImportSaveSerializer(StrictSerializer):
    version = serializers.IntegerField(help_text="That of the preview which you accept.")
    only_good_rows = serializers.BooleanField(default=False)


class ImportSerializer(serializers.ModelSerializer):
    state = serializers.CharField(
        help_text="`working` (poll again), `preview`, `saved`, or `unread` (see the job)."
    )

    class Meta:
        model = Import
        exclude = ["file", "problems_file", "uploaded_by"]


class ImportSummarySerializer(ImportSerializer):
    class Meta:
        model = Import
        exclude = [*ImportSerializer.Meta.exclude, "preview"]


class ExportQuerySerializer(StrictSerializer):
    owner = serializers.IntegerField(required=False, help_text="Needed if you can see more than one.")
    structure = serializers.IntegerField(required=False, min_value=1, max_value=2**53)
