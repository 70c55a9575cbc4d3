from django.urls import path

from assessment.editor import views

app_name = "editor"
urlpatterns = [path("structures/<int:pk>/model/edit/", views.edit, name="edit")]
