"""Settings, all from the environment. With none set, Spanrate runs on SQLite and a folder of messages."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

import reports
from assessment.core.environment import address, choice, number, origin
from assessment.core.environment import text as env
from assessment.core.installation import home_directory, stored_secret
from engine.errors import InputError
from engine.version import VERSION

PACKAGE = Path(__file__).resolve().parent
HOME = home_directory()

SECRET_KEY = env("SPANRATE_SECRET_KEY") or stored_secret(HOME / "secret-key")
if len(SECRET_KEY) < 50:
    raise InputError(
        "SPANRATE_SECRET_KEY should have at least 50 characters; `openssl rand -hex 32` makes one"
    )
# Encrypts the private keys that seal reports, in the database and so in backups.
SEAL_PASSPHRASE = env("SPANRATE_SEAL_PASSPHRASE")
DEBUG = env("SPANRATE_DEBUG") == "1"
# The address that people use.
SITE_URL = address("SPANRATE_URL", "http://127.0.0.1:8000").rstrip("/")
_hosts = env("SPANRATE_HOSTS", "localhost,127.0.0.1,[::1]").split(",")
ALLOWED_HOSTS = [urlsplit(SITE_URL).hostname, *(host.strip() for host in _hosts)]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SITE_URL.startswith("https:")
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SECURE_SSL_REDIRECT else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SECURE_SSL_REDIRECT
# How many proxies stand in front. Spanrate does not speak HTTPS itself, so that needs one.
PROXIES = int(number("SPANRATE_PROXIES", int(SECURE_SSL_REDIRECT)))
MAX_REQUEST_BYTES = 30_000_000
REQUESTS_A_MINUTE = int(number("SPANRATE_REQUESTS_A_MINUTE", 1200))

# A tile server for the map, such as https://tiles.example.org/{z}/{x}/{y}.png, and the credit that it asks for.
MAP_TILES = address("SPANRATE_MAP_TILES")
MAP_CREDIT = env("SPANRATE_MAP_CREDIT")
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        **{each: ["'none'"] for each in ("default-src", "base-uri", "frame-ancestors")},
        **{
            each: ["'self'"] for each in ("script-src", "style-src", "font-src", "connect-src", "form-action")
        },
        "img-src": ["'self'", "data:", *([origin(MAP_TILES)] if MAP_TILES else [])],
    }
}

OIDC_ISSUER = address("SPANRATE_OIDC_ISSUER")
OIDC_CLIENT_ID = env("SPANRATE_OIDC_CLIENT_ID")
OIDC_CLIENT_SECRET = env("SPANRATE_OIDC_CLIENT_SECRET")
OIDC_AUTH_METHOD = choice("SPANRATE_OIDC_AUTH_METHOD", "auto", "client_secret_basic", "client_secret_post")
OIDC_NAME = env("SPANRATE_OIDC_NAME", "single sign-on")
if OIDC_ISSUER and not (OIDC_CLIENT_ID and OIDC_CLIENT_SECRET):
    raise InputError("SPANRATE_OIDC_ISSUER needs SPANRATE_OIDC_CLIENT_ID and SPANRATE_OIDC_CLIENT_SECRET")

# Each subject has its own models, services, pages (urls.py) and API (api_urls.py).
SUBJECTS = [
    "accounts",
    "jobs",
    "register",
    "ratings",
    "editor",
    "evidence",
    "imports",
    "effects",
    "library",
    "loadings",
    "approval",
    "people",
    "external",
    "opinions",
    "stock",
    "batches",
    "screening",
    "studies",
    "forecast",
    "operations",
]
INSTALLED_APPS = [
    "assessment.core",
    "assessment.audit",
    *(f"assessment.{subject}" for subject in SUBJECTS),
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "assessment.operations.middleware.HealthMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "assessment.core.limits.LimitsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "assessment.audit.repeats.RepeatsMiddleware",
    "assessment.core.middleware.RefusalMiddleware",
]
ROOT_URLCONF = "assessment.urls"
WSGI_APPLICATION = "assessment.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PACKAGE / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "assessment.core.templatetags.spanrate",
                "assessment.register.templatetags.structures",
                "assessment.ratings.templatetags.ratings",
            ],
        },
    }
]
FORM_RENDERER = "assessment.core.forms.Renderer"

DATABASES: dict[str, Any] = {
    "default": dj_database_url.parse(env("DATABASE_URL"), conn_max_age=60, conn_health_checks=True)
    if env("DATABASE_URL")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "spanrate.sqlite3", "CONN_MAX_AGE": 60}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A transaction takes the write lock as it begins, so writers queue instead of failing half way.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 90,
        "init_command": "PRAGMA journal_mode=WAL",
    }
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
    # PostgreSQL's defaults suit spinning disks. With them it reads a whole stock's rows where an index would do,
    # and sorts them on disk.
    DATABASES["default"]["OPTIONS"].setdefault(
        "options", "-c random_page_cost=1.1 -c work_mem=16MB -c max_parallel_workers_per_gather=0"
    )
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    },
    "shared": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "core_cacheentry",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    },
}

# Stored files have no public address: a view checks who is asking, and then streams them.
MEDIA_ROOT = HOME / "files"
STORAGES: dict[str, Any] = {
    "default": {"BACKEND": "assessment.core.storage.Folder"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if env("SPANRATE_S3_BUCKET"):
    STORAGES["default"] = {
        "BACKEND": "assessment.core.bucket.Bucket",
        "OPTIONS": {
            "bucket_name": env("SPANRATE_S3_BUCKET"),
            "endpoint_url": address("SPANRATE_S3_ENDPOINT") or None,
            "region_name": env("SPANRATE_S3_REGION") or None,
            "access_key": env("SPANRATE_S3_ACCESS_KEY"),
            "secret_key": env("SPANRATE_S3_SECRET_KEY"),
        },
    }
    if not (env("SPANRATE_S3_ACCESS_KEY") and env("SPANRATE_S3_SECRET_KEY")):
        raise InputError("SPANRATE_S3_BUCKET needs SPANRATE_S3_ACCESS_KEY and SPANRATE_S3_SECRET_KEY")
STATIC_URL = "/static/"
STATICFILES_DIRS = [PACKAGE / "static", reports.STATIC_DIR]
WHITENOISE_USE_FINDERS = True
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["assessment.accounts.lockout.Lockout", "django.contrib.auth.backends.ModelBackend"]
PASSWORD_RESET_TIMEOUT = 2 * 60 * 60
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "accounts:login"
LOGIN_REDIRECT_URL = "home"
# django-axes only lists log-ins, and recent wrong tries, for the admin. `Lockout` does the locking.
AXES_LOCK_OUT_AT_FAILURE = False
AXES_COOLOFF_TIME = 0.25  # hours
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
SILENCED_SYSTEM_CHECKS = ["axes.W002", "axes.W003"]
CSRF_FAILURE_VIEW = "assessment.core.views.csrf_failure"

LANGUAGE_CODE = "en-gb"
TIME_ZONE = env("SPANRATE_TIME_ZONE", "Europe/London")
USE_TZ = True

EMAIL_HOST = env("EMAIL_HOST", "")
EMAIL_PORT = int(number("EMAIL_PORT", 587, 1))
EMAIL_HOST_USER = env("EMAIL_HOST_USER", "")
EMAIL_HOST_PASSWORD = env("EMAIL_HOST_PASSWORD", "")
EMAIL_USE_TLS = env("EMAIL_USE_TLS", "1") == "1"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env("EMAIL_FROM", "Spanrate <spanrate@localhost>")
# With no mail server, messages are kept as files.
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'filebased'}.EmailBackend"
EMAIL_FILE_PATH = HOME / "mail"

REDIS_URL = env("REDIS_URL", "")
# A running job that has been silent for this long has lost its worker.
JOB_STALE_SECONDS = number("SPANRATE_JOB_STALE_SECONDS", 30, 1)
JOB_MAX_ATTEMPTS = 3
# The wait before another attempt, for a fault of the database or the file store to pass.
JOB_RETRY_SECONDS = JOB_STALE_SECONDS / 2
RATING_TIME_LIMIT_SECONDS = number("SPANRATE_RATING_TIME_LIMIT_SECONDS", 600, 0.1)
JOB_MEMORY_MB = int(number("SPANRATE_JOB_MEMORY_MB", 2000, 100))

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "assessment.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["assessment.core.api.JSONParser", "rest_framework.parsers.MultiPartParser"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "assessment.core.api.AlwaysJSON",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "assessment.core.api.Pagination",
    "DEFAULT_SCHEMA_CLASS": "assessment.core.openapi.Schema",
    "EXCEPTION_HANDLER": "assessment.core.api.handle_exception",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
    "UNICODE_JSON": False,
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Spanrate",
    "DESCRIPTION": "Assessment of concrete highway bridges to DMRB CS 455.",
    "VERSION": VERSION,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices are listed in place, so two subjects can each have a `status` or a `kind`.
    "POSTPROCESSING_HOOKS": [],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"text": {"()": "assessment.core.logs.Text"}, "json": {"()": "assessment.core.logs.JSON"}},
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "formatter": choice("SPANRATE_LOG_FORMAT", "text", "json"),
        }
    },
    "root": {
        "handlers": ["console"],
        "level": choice("SPANRATE_LOG_LEVEL", "WARNING", "INFO", "DEBUG", "ERROR"),
    },
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "axes": {"level": "ERROR"},
        "celery": {"level": "WARNING"},
        "weasyprint": {"level": "WARNING"},
        "fontTools": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
