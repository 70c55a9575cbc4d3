"""Tags and filters that every template has, without loading them."""

from collections.abc import Sequence
from typing import Any

from django import template
from django.template.defaultfilters import date
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.timezone import localtime

from assessment.core import extensions
from engine.keys import place_in_words, problem_in_words
from engine.loading import LEVEL_TITLES
from engine.version import VERSION
from reports import figures
from reports.symbols import prose_html

register = template.Library()
register.filter(place_in_words)
register.filter(problem_in_words)


@register.filter
def options(choices: Sequence[dict[str, Any]]) -> SafeString:
    """A select's options. Django's own template includes two more for each, which makes long lists slow."""
    rows = ((each["value"], " selected" * each["selected"], each["label"]) for each in choices)
    return format_html_join("", '<option value="{}"{}>{}</option>', rows)


@register.simple_tag
def spanrate_version() -> str:
    return VERSION


@register.simple_tag(takes_context=True)
def nav_links(context: template.Context) -> list[dict[str, Any]]:
    request = context["request"]
    items = sorted(extensions.nav_items, key=lambda item: item.order)
    urls = {item.label: reverse(item.url_name) for item in items if item.shown(request.user)}
    here = reverse("stock:list") if context.get("structure") else request.path
    current = max((url for url in urls.values() if here.startswith(url)), key=len, default=None)
    return [{"label": label, "url": url, "current": url == current} for label, url in urls.items()]


def panels_html(panels: Sequence[Any], request: Any, subject: Any) -> SafeString:
    filled = ((panel, panel.context(request, subject)) for panel in sorted(panels, key=lambda p: p.order))
    pages = ((render_to_string(panel.template, data, request),) for panel, data in filled if data is not None)
    return format_html_join("\n", "{}", pages)


@register.filter
def factor(value: float | None) -> str:
    """A capacity factor, rounded down as the report rounds it."""
    return figures.factor(value if isinstance(value, int | float) else None)


@register.filter
def level_title(level: str) -> str:
    return LEVEL_TITLES.get(level, level)


@register.filter
def prose(text: str) -> str:
    """The engine's words, escaped, with its symbols in mathematical type."""
    return prose_html(str(text))


@register.filter
def when(moment: Any) -> str:
    """A date and time, as `20 Dec 2026, 14:05`."""
    return date(localtime(moment), "j M Y, H:i") if moment else ""
