"""Point most generated ids at records that exist, so that requests get past the first 404, and tally them."""

import zlib
from pathlib import Path
from typing import Any

import schemathesis


@schemathesis.hook
def before_call(context: Any, case: Any, kwargs: Any) -> None:
    spread = zlib.crc32(repr((case.path_parameters, case.query, case.body)).encode())
    for name, value in (case.path_parameters or {}).items():
        if isinstance(value, int) and spread % 8:
            case.path_parameters[name] = 1 + spread // 8 % 3


@schemathesis.hook
def after_call(context: Any, case: Any, response: Any) -> None:
    with Path("statuses").open("a") as statuses:
        print(response.status_code, file=statuses)
