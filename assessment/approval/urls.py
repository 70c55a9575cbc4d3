from django.urls import path

from assessment.approval.views import checks, reading, records, steps

app_name = "approval"
ONE = "assessments/<int:pk>/"
urlpatterns = [
    path("inbox/", reading.inbox_page, name="inbox"),
    path("structures/<int:pk>/assessments/", reading.index, name="index"),
    path("structures/<int:pk>/assessments/new/", steps.start, name="start"),
    path("assessments/", reading.assessment_list, name="list"),
    path(ONE, reading.detail, name="detail"),
    path(f"{ONE}pdf/", reading.approved_pdf, name="approved_pdf"),
    path(f"{ONE}revisions/<int:number>/", reading.revision, name="revision"),
    path(f"{ONE}revisions/<int:number>/pdf/", reading.draft_pdf, name="draft_pdf"),
    path(f"{ONE}aips/<int:number>/pdf/", reading.aip_pdf, name="aip_pdf"),
    path(f"{ONE}save-aip/", steps.edit_aip, name="save_aip"),
    path(f"{ONE}propose-aip/", steps.propose_aip, name="propose_aip"),
    path(f"{ONE}agree-aip/", steps.agree_aip, name="agree_aip"),
    path(f"{ONE}prepare/", steps.prepare, name="prepare"),
    path(f"{ONE}render/", steps.render_again, name="render"),
    *(path(f"{ONE}{action}/", steps.sign, {"action": action}, name=action) for action in steps.SIGNING),
    *(
        path(f"{ONE}{action.replace('_', '-')}/", steps.with_note, {"action": action}, name=action)
        for action in steps.NOTE_STEPS
    ),
    path(f"{ONE}comments/", checks.add_comment, name="comment"),
    path(f"{ONE}check-models/", checks.upload_model, name="upload_model"),
    path(f"{ONE}check-models/edit/", checks.enter_model, name="enter_model"),
    path("comments/<int:pk>/answer/", checks.answer_comment, name="answer"),
    path("comments/<int:pk>/close/", checks.close_comment, name="close_comment"),
    path("check-models/<int:pk>/", checks.check_model, name="check_model"),
    path("check-models/<int:pk>/set-aside/", checks.set_aside, name="set_aside"),
    path("structures/<int:pk>/sub-standard/", records.open_record, name="open_record"),
    path("sub-standard/", records.record_list, name="records"),
    path("sub-standard/<int:pk>/", records.record_page, name="record"),
    path("sub-standard/<int:pk>/measures/", records.add_measure, name="add_measure"),
    path("sub-standard/<int:pk>/close/", records.close_record, name="close_record"),
    path("measures/<int:pk>/review/", records.review_measure, name="review_measure"),
    path("owners/<int:pk>/intervals/", records.intervals_page, name="intervals"),
]
