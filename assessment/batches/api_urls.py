from django.urls import path

from assessment.batches import api
from assessment.core.viewsets import routes

urlpatterns = [
    *routes(batch=("batches", api.Batches)),
    path("batches/<int:pk>/items/", api.ItemList.as_view(), name="batch-items"),
    path("batches/<int:pk>/export.<slug:extension>", api.ItemExport.as_view(), name="batch-export"),
]
