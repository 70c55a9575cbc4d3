from django.urls import path

from assessment.imports import views

app_name = "imports"
urlpatterns = [
    path("imports/", views.index, name="index"),
    path("imports/<int:pk>/", views.detail, name="detail"),
    path("imports/<int:pk>/save/", views.save, name="save"),
    path("imports/<int:pk>/reread/", views.reread, name="reread"),
    path("imports/<int:pk>/discard/", views.discard, name="discard"),
    path("imports/<int:pk>/problems/", views.problems, name="problems"),
    path("imports/templates/<slug:kind>.<slug:extension>", views.template, name="template"),
    path("exports/<slug:kind>.<slug:extension>", views.export, name="export"),
    path("structures/<int:pk>/import/", views.structure_index, name="structure"),
    path("structures/<int:pk>/exports/<slug:kind>.<slug:extension>", views.export, name="structure_export"),
]
