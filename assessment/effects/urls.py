from django.urls import path

from assessment.effects import views

app_name = "effects"
urlpatterns = [
    path("structures/<int:pk>/effects/", views.upload, name="upload"),
    path("effects/template.<slug:extension>", views.template, name="template"),
]
