"""Read settings from the environment, and name the variable that is wrong."""

import os
from pathlib import Path
from urllib.parse import urlsplit

from engine.errors import InputError


def text(name: str, default: str = "") -> str:
    """An empty variable is an unset one. NAME_FILE may name a file that holds the value."""
    if file := os.environ.get(f"{name}_FILE"):
        return Path(file).read_text().strip()
    return os.environ.get(name) or default


def number(name: str, default: float, least: float = 0) -> float:
    given = text(name, str(default))
    try:
        if least <= float(given) < 1e9:
            return float(given)
    except ValueError:
        pass
    raise InputError(f"{name} should be a number of at least {least:g}, not {given!r}")


def choice(name: str, *choices: str) -> str:
    """The first is the default."""
    given = text(name, choices[0])
    if found := [each for each in choices if each.lower() == given.lower()]:
        return found[0]
    raise InputError(f"{name} should be one of {', '.join(choices)}, not {given!r}")


def address(name: str, default: str = "") -> str:
    given = text(name, default)
    if given and not (given.startswith(("http://", "https://")) and urlsplit(given).hostname):
        raise InputError(f"{name} should start with https:// or http:// and a host name, not {given!r}")
    return given


def origin(url: str) -> str:
    """As a content security policy names it. A tile server's `{s}` stands for any of its subdomains."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.replace('{s}', '*')}"
