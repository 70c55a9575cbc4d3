from django.urls import path

from assessment.register import model_views, views

app_name = "register"
urlpatterns = [
    path("structures/new/", views.structure_create, name="create"),
    path("structures/from-file/", views.structure_from_file, name="from_file"),
    path("structures/<int:pk>/", views.structure_detail, name="detail"),
    path("structures/<int:pk>/edit/", views.structure_edit, name="edit"),
    path("structures/<int:pk>/archive/", views.structure_archive, name="archive"),
    path("structures/<int:pk>/restore/", views.structure_restore, name="restore"),
    path("structures/<int:pk>/audit/", views.trail, name="trail"),
    path("structures/<int:pk>/model/", model_views.model_page, name="model"),
    path("structures/<int:pk>/model/upload/", model_views.model_upload, name="upload"),
    path("structures/<int:pk>/revisions/<int:number>/", model_views.revision_page, name="revision"),
    path("structures/<int:pk>/revisions/<int:number>/file/", model_views.revision_file, name="revision_file"),
]
