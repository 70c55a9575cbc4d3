"""Open every record of the installation in SPANRATE_HOME, and print what its structures hold."""

import hashlib
import json

from assessment.core.installation import open_installation


def contents():
    from assessment.core.reports import stored_report
    from assessment.register.models import Structure
    from engine.bridge import bridge_hash
    from engine.loading import loading_hash

    return {
        structure.reference: {
            "models": [bridge_hash(each.bridge) for each in structure.revisions.order_by("number")],
            "ratings": [
                {
                    "input": bridge_hash(each.bridge),
                    "loading": loading_hash(each.loading_set),
                    "level": each.outcome.rating,
                    "factors": {name: level.capacity_factor for name, level in each.outcome.levels.items()},
                    "report": hashlib.sha256(stored_report(each.pdf, each.pdf_hash)).hexdigest()
                    if each.pdf
                    else "",
                }
                for each in structure.ratings.order_by("number")
            ],
        }
        for structure in Structure.objects.order_by("pk")
    }


def open_every_page():
    from django.apps import apps
    from django.test import Client
    from django.urls import reverse

    from assessment.accounts.models import User
    from assessment.register import extensions
    from assessment.register.models import Structure

    client = Client(HTTP_HOST="localhost")
    client.force_login(User.objects.get(username="keeper"), "django.contrib.auth.backends.ModelBackend")
    models = [
        each for each in apps.get_models() if hasattr(each, "get_absolute_url") and each.__name__ != "Job"
    ]
    pages = {row.get_absolute_url() for model in models for row in model._base_manager.all()}
    pages |= {
        reverse(tab.url_name, args=[each.pk])
        for tab in extensions.structure_tabs
        for each in Structure.objects.all()
    }
    for page in sorted(pages):
        assert client.get(page, follow=True).status_code == 200, page


if __name__ == "__main__":
    open_installation()
    open_every_page()
    print(json.dumps(contents(), indent=1))
