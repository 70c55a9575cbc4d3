"""The tabs and panels that subjects add to a structure. Every template has these tags."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.safestring import SafeString

from assessment.core.templatetags.spanrate import panels_html
from assessment.register import extensions

register = template.Library()


@register.inclusion_tag("core/tabs.html")
def structure_tabs(structure: Any, current: str) -> dict[str, Any]:
    tabs = sorted(extensions.structure_tabs, key=lambda tab: tab.order)
    return {
        "tabs": [(tab.label, reverse(tab.url_name, args=[structure.pk]), tab.key == current) for tab in tabs]
    }


@register.simple_tag(takes_context=True)
def structure_panels(context: template.Context, structure: Any) -> SafeString:
    return panels_html(extensions.structure_panels, context["request"], structure)
