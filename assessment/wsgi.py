"""The web application, for any WSGI server."""

import os

from django.core.wsgi import get_wsgi_application

from assessment.core.processes import settle

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "assessment.settings")
application = get_wsgi_application()
settle()
