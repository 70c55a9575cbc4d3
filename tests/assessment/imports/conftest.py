import pytest

from assessment.imports import services
from assessment.tables import Choices


@pytest.fixture
def preview(world):
    """`preview(kind, text)` uploads a file as the assessor."""

    def uploaded(kind, content, user=None, answers=None, columns=None, **options):
        content = content.encode() if isinstance(content, str) else content
        choices = Choices(answers or {}, columns or {})
        return services.upload(user or world.assessor, kind, "table.csv", content, choices=choices, **options)

    return uploaded


@pytest.fixture
def imported(preview):
    """`imported(kind, text)` saves it too, and gives the counts of new, changed and unchanged rows."""

    def saved(kind, content, only_good_rows=False, **options):
        record = preview(kind, content, queue=False, **options)
        record = services.save(
            record.uploaded_by, record, version=1, only_good_rows=only_good_rows, queue=False
        )
        return tuple(record.preview["counts"][key] for key in ("new", "changed", "unchanged"))

    return saved
