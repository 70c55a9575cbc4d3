"""A structure's standing, as badges. A list draws a hundred, which included templates make slow."""

from django import template
from django.urls import reverse
from django.utils.html import format_html

from assessment.register.models import Level, Structure

register = template.Library()


def _level(level: str, url: str, *, below: bool, warning: str) -> str:
    badge = (
        '<a class="badge fail" href="{}">{} · below required</a>'
        if below
        else '<a class="badge pass" href="{}">{}</a>'
    )
    return format_html(
        badge + ' <span class="badge warning">{}</span>' * bool(warning), url, Level(level).label, warning
    )


@register.simple_tag
def capacity_badge(structure: Structure) -> str:
    if capacity := getattr(structure, "capacity", None):
        warning = "Overtaken" if structure.capacity_overtaken else "Review due" * capacity.is_due
        url = reverse("approval:index", args=[structure.pk])
        return _level(capacity.level, url, below=capacity.is_below_required, warning=warning)
    if not (earlier := structure.earlier_rating):
        return format_html('<span class="muted">{}</span>', "Not approved")
    return format_html(
        '<span class="muted">Not approved</span> <a class="badge" href="{}#earlier">Imported: {}{}</a>',
        structure.get_absolute_url(),
        Level(earlier.level).label,
        f", {earlier.year}" if earlier.year else "",
    )


@register.simple_tag
def rating_badge(structure: Structure) -> str:
    if not (rating := structure.latest_rating):
        return format_html(
            '<span class="muted">{}</span>', "Not rated" if structure.current_revision_id else "No model"
        )
    warning = "Changed since" * structure.changed_since_rating
    return _level(rating.level, rating.get_absolute_url(), below=structure.is_below_required, warning=warning)
