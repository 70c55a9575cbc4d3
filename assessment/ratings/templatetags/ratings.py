"""The panels that subjects add to a rating. Every template has this tag."""

from typing import Any

from django import template
from django.utils.safestring import SafeString

from assessment.core.templatetags.spanrate import panels_html
from assessment.ratings import extensions

register = template.Library()


@register.simple_tag(takes_context=True)
def rating_panels(context: template.Context, rating: Any) -> SafeString:
    panels = [each for each in extensions.rating_panels if each.of_each_deck or not rating.deck_number]
    return panels_html(panels, context["request"], rating)
