"""The service's settings, in a temporary home. SPANRATE_TEST_POSTGRESQL=1 starts a PostgreSQL for the run."""

import atexit
import os
import shutil
import tempfile

os.environ["SPANRATE_HOME"] = _home = tempfile.mkdtemp(prefix="spanrate-test-")
# Playwright runs an event loop in the test's thread, under which Django would refuse database calls.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
atexit.register(shutil.rmtree, _home, ignore_errors=True)

if os.environ.pop("SPANRATE_TEST_POSTGRESQL", ""):
    from harness.servers import PostgreSQL

    _server = PostgreSQL().__enter__()
    atexit.register(_server.__exit__)
    os.environ["DATABASE_URL"] = _server.url()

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
REQUESTS_A_MINUTE = 0
JOB_RETRY_SECONDS = 0
