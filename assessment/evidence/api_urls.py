from typing import Any

from django.urls import URLPattern, path

from assessment.evidence import api, attachments, decisions, defects, specimens, surveys
from assessment.evidence import serializers as shapes
from assessment.evidence.api import action, collection, member, with_entry
from assessment.evidence.models import Attachment, Decision, Defect, Survey, TestSet
from assessment.evidence.rules import JUDGES, RECORDERS

REASON = shapes.EvidenceReasonSerializer
VOID = "Void a record that was entered by mistake. It is kept."


def _route(pattern: str, view: Any) -> URLPattern:
    name = "-".join(part for part in pattern.split("/") if part and part != "<int:pk>")
    return path(pattern, view, name=f"evidence-{name}")


def _attach(model: type) -> Any:
    shape, words = shapes.NewEvidenceFileSerializer, "Attach a certificate or a photograph."
    return action(model, shape, attachments.attach, words, roles=RECORDERS, makes=Attachment)


ROUTES = {
    "structures/<int:pk>/evidence/": api.EvidenceReview.as_view(),
    "structures/<int:pk>/test-sets/": collection(
        TestSet,
        shapes.NewTestSetSerializer,
        specimens.create_set,
        "decisions__made_by",
        "decisions__ended_by",
    ),
    "test-sets/<int:pk>/": member(
        TestSet, shapes.EditTestSetSerializer, specimens.update_set, RECORDERS, "patch"
    ),
    "test-sets/<int:pk>/statistics/": api.Statistics.as_view(),
    "test-sets/<int:pk>/exclude/": action(
        TestSet, shapes.ExcludeSpecimenSerializer, specimens.set_exclusion, "Exclude a specimen."
    ),
    "test-sets/<int:pk>/restore/": action(
        TestSet, shapes.RestoreSpecimenSerializer, api.restore, "Use an excluded specimen again."
    ),
    "test-sets/<int:pk>/adopt/": action(
        TestSet,
        shapes.AdoptStrengthSerializer,
        decisions.adopt,
        "Adopt a strength for a material.",
        makes=Decision,
    ),
    "test-sets/<int:pk>/set-aside/": action(
        TestSet, REASON, decisions.set_aside, "Say why the set stands for no material.", makes=Decision
    ),
    "test-sets/<int:pk>/void/": action(TestSet, REASON, specimens.void_set, VOID),
    "test-sets/<int:pk>/attachments/": _attach(TestSet),
    "test-decisions/<int:pk>/withdraw/": action(
        Decision, shapes.WithdrawDecisionSerializer, decisions.withdraw, "Withdraw a decision on a test set."
    ),
    "structures/<int:pk>/defects/": collection(
        Defect, shapes.NewDefectSerializer, with_entry(defects.record_defect)
    ),
    "defects/<int:pk>/": member(
        Defect, shapes.EditDefectSerializer, with_entry(defects.correct_defect), JUDGES, "put"
    ),
    "defects/<int:pk>/supersede/": action(
        Defect,
        shapes.EditDefectSerializer,
        with_entry(defects.supersede),
        "Record a later survey.",
        makes=Defect,
    ),
    "defects/<int:pk>/repair/": action(
        Defect, shapes.RepairDefectSerializer, defects.repair_defect, "Close a defect as repaired."
    ),
    "defects/<int:pk>/reopen/": action(Defect, REASON, defects.reopen_defect, "Undo a mistaken repair."),
    "defects/<int:pk>/void/": action(Defect, REASON, defects.void_defect, VOID),
    "defects/<int:pk>/attachments/": _attach(Defect),
    "structures/<int:pk>/surveys/": collection(Survey, shapes.NewSurveySerializer, surveys.create_survey),
    "surveys/<int:pk>/": member(
        Survey, shapes.EditSurveySerializer, surveys.update_survey, RECORDERS, "patch"
    ),
    "surveys/<int:pk>/void/": action(Survey, REASON, surveys.void_survey, VOID, roles=RECORDERS),
    "surveys/<int:pk>/attachments/": _attach(Survey),
    "attachments/<int:pk>/file/": api.AttachmentFile.as_view(),
    "attachments/<int:pk>/void/": action(
        Attachment, REASON, attachments.void_attachment, VOID, roles=RECORDERS
    ),
}
urlpatterns = [_route(pattern, view) for pattern, view in ROUTES.items()]
