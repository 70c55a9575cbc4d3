from django.urls import path

from assessment.approval import api, stock_api

ONE = "assessments/<int:pk>/"
ROUTES = {
    "inbox": ("inbox/", api.Inbox),
    "start": ("structures/<int:pk>/assessments/", api.Start),
    "list": ("assessments/", api.AssessmentList),
    "detail": (ONE, api.AssessmentDetail),
    "pdf": (f"{ONE}pdf/", api.ApprovedPdf),
    "revision": (f"{ONE}revisions/<int:number>/", api.Revision),
    "revision-pdf": (f"{ONE}revisions/<int:number>/pdf/", api.DraftPdf),
    "aip-pdf": (f"{ONE}aips/<int:number>/pdf/", api.AipPdf),
    "render": (f"{ONE}render/", api.Render),
    "comments": (f"{ONE}comments/", api.Comments),
    "answer": ("comments/<int:pk>/answer/", api.AnswerComment),
    "close-comment": ("comments/<int:pk>/close/", api.CloseComment),
    "check-models": (f"{ONE}check-models/", api.CheckModels),
    "check-model": ("check-models/<int:pk>/", api.CheckModelDetail),
    "set-aside": ("check-models/<int:pk>/set-aside/", api.SetAside),
    "capacities": ("capacities/", stock_api.CapacityList),
    "capacity": ("structures/<int:pk>/capacity/", stock_api.CapacityDetail),
    "open-record": ("structures/<int:pk>/sub-standard/", stock_api.OpenRecord),
    "records": ("sub-standard/", stock_api.RecordList),
    "record": ("sub-standard/<int:pk>/", stock_api.RecordDetail),
    "measures": ("sub-standard/<int:pk>/measures/", stock_api.Measures),
    "close-record": ("sub-standard/<int:pk>/close/", stock_api.CloseRecord),
    "review-measure": ("measures/<int:pk>/review/", stock_api.ReviewMeasure),
    "intervals": ("owners/<int:pk>/intervals/", stock_api.OwnerIntervals),
}
urlpatterns = [
    *(path(route, view.as_view(), name=f"approval-{name}") for name, (route, view) in ROUTES.items()),
    *(
        path(f"{ONE}{action.replace('_', '-')}/", api.step_view(action), name=f"approval-{action}")
        for action in api.STEPS
    ),
]
