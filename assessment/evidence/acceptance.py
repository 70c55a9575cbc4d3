"""The Hong Kong code's acceptance rule, on a set of cores."""

from typing import Any

from django import forms
from django.http import HttpRequest

from assessment.core.fields import FigureField
from assessment.evidence import decisions
from assessment.evidence.models import TestSet
from assessment.evidence.rules import model_of
from engine.errors import InputError
from engine.hk2013.acceptance import CoreAcceptance, core_acceptance
from reports.working import calculation_html


class GradeForm(forms.Form):
    grade_mpa = FigureField("Specified grade, as a cube strength", "MPa", (5, 150), required=True)


def specified_grade(test_set: TestSet) -> float | None:
    """The design strength of an adoption, or else the specified strength of the one concrete that it can be."""
    adopted = [each for each in decisions.in_force(test_set) if each.material]
    if grade := next((each.options.get("design_strength_mpa") for each in adopted), None):
        return float(grade)
    model = model_of(test_set.structure) or {"materials": {}}
    names = [each.material for each in adopted] or decisions.materials_for(test_set, model)
    material = model["materials"].get(names[0], {}) if len(names) == 1 else {}
    return material.get("fcu_mpa") if material.get("basis") == "characteristic" else None


def acceptance(test_set: TestSet, grade: float | None) -> CoreAcceptance:
    if test_set.kind != TestSet.Kind.CORES:
        raise InputError("the rule is for cores, and these are steel tests")
    if (grade := grade or specified_grade(test_set)) is None:
        raise InputError("the specified grade is not known, so it must be given")
    return core_acceptance(decisions.statistics(test_set), grade)


def acceptance_panel(request: HttpRequest, test_set: TestSet) -> dict[str, Any] | None:
    """What evidence/acceptance.html needs."""
    if test_set.kind != TestSet.Kind.CORES:
        return None
    asked = request.GET if "grade_mpa" in request.GET else None
    form = GradeForm(asked, initial={"grade_mpa": specified_grade(test_set)})
    if asked and not form.is_valid():
        return {"form": form}
    try:
        found = acceptance(test_set, form.cleaned_data["grade_mpa"] if asked else None)
    except InputError as error:
        return {"form": form, "reason": str(error)}
    return {"form": form, "result": found, "working": calculation_html(found.working, heading=0)}
