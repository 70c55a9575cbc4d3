from django.urls import path

from assessment.batches import views

app_name = "batches"
urlpatterns = [
    path("batches/", views.batch_list, name="list"),
    path("batches/new/", views.new, name="new"),
    path("batches/<int:pk>/", views.detail, name="detail"),
    path("batches/<int:pk>/cancel/", views.cancel, name="cancel"),
    path("batches/<int:pk>/export.<slug:extension>", views.export, name="export"),
]
