from django.urls import path

from assessment.approval import api, stock_api
from assessment.core.viewsets import routes

urlpatterns = [
    *routes(
        assessment=("assessments", api.Assessments),
        comment=("comments", api.Comments),
        check_model=("check-models", api.CheckModels),
        capacity=("capacities", stock_api.Capacities),
        record=("sub-standard", stock_api.Records),
        measure=("measures", stock_api.Measures),
    ),
    *(
        path(f"assessments/<int:pk>/{step.replace('_', '-')}/", api.step_view(step), name=f"approval-{step}")
        for step in api.STEPS
    ),
    path("inbox/", api.Inbox.as_view(), name="approval-inbox"),
    path("structures/<int:pk>/assessments/", api.Start.as_view(), name="approval-start"),
    path("structures/<int:pk>/capacity/", stock_api.CapacityDetail.as_view(), name="approval-capacity"),
    path("structures/<int:pk>/sub-standard/", stock_api.OpenRecord.as_view(), name="approval-open-record"),
    path("owners/<int:pk>/intervals/", stock_api.OwnerIntervals.as_view(), name="approval-intervals"),
]
