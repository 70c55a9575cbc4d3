import os
import shutil

import pytest

from harness.servers import Missing


def missing(reason):
    """Skip for want of a browser or a service, except in CI, where everything must run."""
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def program(name):
    return shutil.which(name) or missing(f"needs {name} on the PATH")


def needed(server):
    """One of the harness's servers, not yet started."""
    try:
        return server()
    except Missing as error:
        missing(str(error))
