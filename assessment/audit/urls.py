from django.urls import path

from assessment.audit import views

app_name = "audit"
urlpatterns = [path("structures/<int:pk>/audit/", views.trail, name="trail")]
