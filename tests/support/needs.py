import os

import pytest


def missing(reason):
    """Skip for want of a browser or a service, except in CI, where everything must run."""
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(reason)
    pytest.skip(reason)
