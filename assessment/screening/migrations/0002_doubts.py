from django.db import migrations

import assessment.core.models


class Migration(migrations.Migration):
    dependencies = [
        ("screening", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="preparation",
            name="doubts",
            field=assessment.core.models.ExactJSONField(
                default=list, help_text="Reasons to refer, because the rating may be too high."
            ),
        ),
        migrations.AlterField(
            model_name="preparation",
            name="omitted",
            field=assessment.core.models.ExactJSONField(
                help_text="Titles of what the rating did not assess."
            ),
        ),
    ]
