from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("forecast", "0002_outlook_partial_alter_outlook_level_forecast"),
    ]

    operations = [
        migrations.AddField(
            model_name="outlook",
            name="current_at",
            field=models.DateTimeField(
                blank=True, help_text="A later change that left it current.", null=True
            ),
        ),
    ]
