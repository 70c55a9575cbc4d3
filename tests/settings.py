"""The service's settings, in a temporary home. Set DATABASE_URL to run the tests on PostgreSQL."""

import atexit
import os
import shutil
import tempfile

os.environ["SPANRATE_HOME"] = _home = tempfile.mkdtemp(prefix="spanrate-test-")
# Playwright runs an event loop in the test's thread, under which Django would refuse database calls.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
atexit.register(shutil.rmtree, _home, ignore_errors=True)

from assessment.settings import *  # noqa: E402, F403
from assessment.settings import DATABASES, HOME  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, not memory, so that threads and real workers can share it.
    DATABASES["default"]["TEST"] = {"NAME": str(HOME / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
REDIS_URL = ""
