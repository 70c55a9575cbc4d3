from django.urls import path

from assessment.library import views

app_name = "library"
urlpatterns = [
    path("library/", views.index, name="index"),
    path("library/<int:pk>/", views.entry, name="entry"),
    path("library/<int:pk>/remove/", views.remove, name="remove"),
    path("library/owners/<int:owner>/outline/", views.outline, name="outline"),
    path("structures/<int:pk>/library/", views.choose, name="choose"),
    path("structures/<int:pk>/library/save/", views.save, name="save"),
    path("structures/<int:pk>/library/<int:entry>/", views.copy, name="copy"),
]
