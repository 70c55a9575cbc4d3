from django.urls import path

from assessment.batches import api

urlpatterns = [
    path("batches/", api.BatchList.as_view(), name="batch-list"),
    path("batches/<int:pk>/", api.BatchDetail.as_view(), name="batch-detail"),
    path("batches/<int:pk>/cancel/", api.BatchCancel.as_view(), name="batch-cancel"),
    path("batches/<int:pk>/items/", api.ItemList.as_view(), name="batch-items"),
    path("batches/<int:pk>/export.<slug:extension>", api.ItemExport.as_view(), name="batch-export"),
]
