"""How forms are drawn, and how a service's refusal reaches them."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.forms import BaseForm
from django.forms.renderers import TemplatesSetting

from assessment.core.errors import Conflict, problems_of
from engine.errors import InputError
from engine.keys import problem_in_words


class Renderer(TemplatesSetting):
    form_template_name = "core/form.html"
    field_template_name = "core/field.html"


@contextmanager
def refusals_shown_on(form: BaseForm) -> Iterator[None]:
    """Put a service's refusal on the form, and carry on after the block so that the page is shown again."""
    try:
        yield
    except Conflict as error:
        form.add_error(None, str(error))
    except (InputError, ValidationError) as error:
        for problem in problems_of(error):
            name = str(problem.path[0]) if len(problem.path) == 1 and not problem.line else ""
            if name in form.fields and not form[name].is_hidden:
                form.add_error(name, problem.message)
            else:
                form.add_error(None, problem_in_words(problem))
