"""A structure's standing, as badges. A list draws a hundred, which included templates make slow."""

from django import template
from django.urls import reverse
from django.utils.html import format_html, format_html_join

from assessment.register.levels import Level
from assessment.register.models import Structure

register = template.Library()


def _level(words: str, url: str, *, below: bool, style: str = "pass") -> str:
    if below:
        words, style = f"{words} · below required", "fail"
    return format_html('<a class="badge {}" href="{}">{}</a>', style, url, words)


def _flagged(badge: str, *flags: tuple[object, str, str]) -> str:
    """Each flag is whether it applies, its style and its words."""
    shown = ((style, words) for applies, style, words in flags if applies)
    return format_html("{}{}", badge, format_html_join("", ' <span class="badge {}">{}</span>', shown))


def _approved(structure: Structure) -> str:
    capacity, url = structure.capacity, reverse("approval:index", args=[structure.pk])
    if level := structure.provisional_level:
        below = structure.is_below_required
        assert structure.latest_rating
        badge = _level(
            f"Provisionally {structure.latest_rating.get_level_display()}", url, below=below, style="warning"
        )
    else:
        style = "warning" if capacity.disputed or structure.rated_lower else "pass"
        badge = _level(str(capacity), url, below=capacity.is_below_required, style=style)
    return _flagged(
        badge,
        (structure.capacity_overtaken and not level, "warning", "Overtaken"),
        (capacity.is_due and not structure.capacity_overtaken, "warning", "Review due"),
        (capacity.disputed, "warning", "Check overruled"),
    )


@register.simple_tag
def capacity_badge(structure: Structure) -> str:
    badge = _approved(structure) if hasattr(structure, "capacity") else _unapproved(structure)
    return _flagged(badge, (structure.limit_too_high, "fail", "Weight limit too high"))


def _unapproved(structure: Structure) -> str:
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
    badge = _level(rating.get_level_display(), rating.get_absolute_url(), below=structure.is_below_required)
    return _flagged(badge, (structure.changed_since_rating, "warning", "Out of date"))
