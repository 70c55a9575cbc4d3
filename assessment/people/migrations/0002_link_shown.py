from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("people", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="invitation",
            name="link_shown",
            field=models.BooleanField(default=True, help_text="Whether its sender saw the link."),
        ),
    ]
